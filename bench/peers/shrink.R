races$`shrink-tune` <- function(input) {
  x <- input$x; S <- cov(x) * (1 - 1 / nrow(x))
  setting <- function(fit) list(lambda = 10^fit$Tuning[1])
  score <- function(fit) {
    omega <- (fit$Omega + t(fit$Omega)) / 2
    sum(S * omega) - determinant(omega)$modulus + setting(fit)$lambda * sum(abs(omega %*% input$b))
  }
  search <- function() SCPME::shrink(x, input$y, B = input$b, lam = input$lambdas, crit.cv = "MSE", trace = "none")
  list(SCPME = peer(search, score, setting))
}
