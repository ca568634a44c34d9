# PIE returns only its refit, so the objectives are those of its solver on the top of the same grid.
interaction_search <- function(input) {
  library(Matrix)
  x <- scale(input$x, scale = FALSE); y <- input$y - mean(input$y)
  S <- crossprod(x) / nrow(x); moment <- crossprod(x * y, x) / nrow(x)
  lambdas <- max(abs(moment)) * 0.1^(c(4, 8, 12) / 49)
  objective <- function(lambda) {
    omega <- as.matrix(quiet(PIE::hOmega(x, y, lambda = lambda))[[1]][[1]])
    sum(omega * (S %*% omega %*% S - moment)) + lambda * sum(abs(omega))
  }
  score <- function(result) sapply(lambdas, objective)
  list(PIE = peer(function() PIE::PIE(input$x, input$y), score, function(result) list(lambdas = lambdas)))
}
races$`pie-tune-100` <- interaction_search
races$`pie-tune-500` <- interaction_search
