races$`trend-path` <- function(input) {
  y <- input$y; order <- as.integer(input$order); lambdas <- input$lambdas
  score <- function(fits) colSums((y - fits)^2) / 2 + lambdas * colSums(abs(diff(fits, differences = order + 1)))
  list(glmgen = peer(function() glmgen::trendfilter(seq_along(y), y, k = order, lambda = lambdas)$beta, score))
}
