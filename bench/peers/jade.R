races$`jade-path` <- function(input) {
  y <- input$y; sizes <- input$sampleSizes; lambda <- input$lambda; order <- input$order
  # jadeTF tests class(y) in an `if`, which fails from R 4.2 unless a matrix has that one class alone.
  marked <- y; attr(marked, "class") <- "matrix"
  follow <- function(last, gamma) jadeTF::jade_admm(marked, gamma, lambda = lambda, sample.size = sizes, ord = order,
    theta0 = last$fits, u.alpha0 = last$u.alpha, u.beta0 = last$u.beta, rho.alpha = last$rho.alpha, rho.beta = last$rho.beta %||% 1)
  objective <- function(fit) {
    theta <- unclass(fit$fits)
    roughness <- colSums(abs(diff(theta, differences = order + 1)))
    sum(sizes / 2 * colSums((y - theta)^2) + lambda * roughness) + fit$gamma * sum(abs(theta[, 1] - theta[, 2]))
  }
  list(jadeTF = peer(function() Reduce(follow, input$gammas, list(), accumulate = TRUE)[-1], function(fits) sapply(fits, objective)))
}
