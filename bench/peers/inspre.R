network_path <- function(input) with(input, {
  off <- 1 - diag(nrow(effects))
  objective <- function(V, lambda) sum(weights * (effects - solve(V))^2) / 2 + lambda * sum(abs(off * V))
  score <- function(fit) sapply(seq_along(lambdas), function(k) objective(fit$V[, , k], lambdas[k]))
  list(inspre = peer(function() inspre::fit_inspre_from_R(effects, weights, lambda = lambdas, verbose = 0), score))
})
races$`inspre-path-50` <- network_path
races$`inspre-path-200` <- network_path
