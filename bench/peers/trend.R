# `loss(y, fits)` is each row's half deviance. glmgen's fits are on the link's scale.
trend_race <- function(family, loss) function(input) {
  y <- as.numeric(input$y); order <- as.integer(input$order); lambdas <- input$lambdas
  score <- function(fits) colSums(loss(y, fits)) + lambdas * colSums(abs(diff(fits, differences = order + 1)))
  list(glmgen = peer(function() glmgen::trendfilter(seq_along(y), y, k = order, family = family, lambda = lambdas)$beta, score))
}

races$`trend-path` <- trend_race("gaussian", function(y, fits) (y - fits)^2 / 2)
races$`trend-poisson` <- trend_race("poisson", function(y, fits) exp(fits) - y * fits + y * log(pmax(y, 1)) - y)
races$`trend-binomial` <- trend_race("logistic", function(y, fits) log1p(exp(fits)) - y * fits)
