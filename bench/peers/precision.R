gaussian_loss <- function(S, omega) sum(S * omega) - determinant((omega + t(omega)) / 2)$modulus

lasso_path <- function(input) {
  S <- input$covariance; lambdas <- input$lambdas
  score <- function(fits) mapply(function(omega, lambda) gaussian_loss(S, omega) + lambda * sum(abs(omega)), fits, lambdas)
  from_last <- function(last, l) if (is.null(last)) glassoFast::glassoFast(S, l) else
    glassoFast::glassoFast(S, l, start = "warm", w.init = last$w, wi.init = last$wi)
  list(
    `glassoFast warm` = peer(function() lapply(Reduce(from_last, lambdas[-1], from_last(NULL, lambdas[1]), accumulate = TRUE), `[[`, "wi"), score),
    QUIC = peer(function() asplit(QUIC::QUIC(S, 1, path = lambdas, msg = 0)$X, 3), score),
    glassoFast = peer(function() lapply(lambdas, function(l) glassoFast::glassoFast(S, l)$wi), score),
    huge = peer(function() huge::huge(S, lambdas, method = "glasso", verbose = FALSE)$icov, score),
    glasso = peer(function() lapply(lambdas, function(l) glasso::glasso(S, l)$wi), score))
}
races$`precision-path-stocks` <- lasso_path
races$`precision-path-1000` <- lasso_path

races$`precision-tune` <- function(input) {
  x <- input$x; S <- cov(x) * (1 - 1 / nrow(x))
  # `chosen` gives a search's lambda, alpha and omega.
  search <- function(run, chosen) peer(run, function(result) with(chosen(result), {
    off <- omega - diag(diag(omega))
    gaussian_loss(S, omega) + lambda * (alpha * sum(abs(off)) + (1 - alpha) / 2 * sum(off^2))
  }), function(result) chosen(result)[c("lambda", "alpha")])
  list(
    ADMMsigma = search(function() ADMMsigma::ADMMsigma(x, lam = input$lambdas, alpha = input$alphas, trace = "none"),
      function(fit) list(lambda = 10^fit$Tuning[1], alpha = fit$Tuning[2], omega = fit$Z)),
    GLassoElnetFast = search(
      function() lapply(input$alphas, function(a) GLassoElnetFast::crossvalidation(5, x, input$lambdas, a, penalize.diagonal = FALSE)),
      function(fits) {
        k <- which.max(sapply(fits, function(fit) max(fit$CV)))
        list(lambda = fits[[k]]$optimal, alpha = input$alphas[k], omega = fits[[k]]$Theta)
      }))
}

datasets$stocks <- function() if (requireNamespace("huge", quietly = TRUE)) {
  data(stockdata, package = "huge", envir = environment())
  unname(cor(diff(log(stockdata$data))))
}
