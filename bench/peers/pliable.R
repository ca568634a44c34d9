# MADMMplasso runs without over-relaxation, at which it is fastest.
races$`pliable-path` <- function(input) with(input, {
  count <- length(lambdas); responses <- seq_len(ncol(y))
  members <- t(sapply(tree$responses, function(node) as.numeric((responses - 1) %in% node)))
  objective <- function(beta, theta, lambda) {
    beta <- as.matrix(beta); theta <- as.array(theta)
    inner <- apply(theta^2, c(1, 3), sum); block <- beta^2 + inner
    left <- y - x %*% beta - sapply(responses, function(d) rowSums(x * (z %*% t(theta[, , d]))))
    sum(lm.fit(cbind(1, z), left)$residuals^2) / (2 * nrow(y)) +
      lambda * ((1 - alpha) * sum(sqrt(block) + sqrt(inner)) + alpha * sum(abs(theta))) +
      treePenalty * sum(sqrt(block %*% t(members)) %*% tree$weight) + leafPenalty * sum(sqrt(block))
  }
  run <- function() MADMMplasso::MADMMplasso(
    x, z, y, alpha = alpha, my_lambda = matrix(lambdas, count, ncol(y)), maxgrid = count, nlambda = count,
    tree = list(Tree = Matrix::Matrix(members, sparse = TRUE), Tw = tree$weight),
    gg = cbind(rep(treePenalty, count), leafPenalty), alph = 1)
  list(MADMMplasso = peer(run, function(fit) mapply(objective, fit$beta, fit$theta, lambdas)))
})
