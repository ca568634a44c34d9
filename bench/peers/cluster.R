cluster_objective <- function(input, a, gamma1) with(input, {
  lengths <- sqrt(rowSums((a[edges[, 1] + 1, ] - a[edges[, 2] + 1, ])^2))
  sum((x - a)^2) / 2 + gamma1 * sum(edges[, 3] * lengths) + gamma2 * sum(sqrt(colSums(a^2)))
})

races$`cluster-path-sparse` <- function(input) {
  x <- input$x; n <- nrow(x)
  w <- matrix(0, n, n); w[input$edges[, 2:1] + 1] <- input$edges[, 3]; w <- w[lower.tri(w)]
  assign("n", n, globalenv())  # scvxclust reads the sample size from there
  run <- function() scvxclustr::scvxclust(x, w, input$gamma1s, input$gamma2, rep(1, ncol(x)), nu = scvxclustr::AMA_step_size(w, n) / 2)$U
  list(scvxclustr = peer(run, function(fits) mapply(function(a, gamma1) cluster_objective(input, a, gamma1), fits, input$gamma1s)))
}

races$`cluster-path-5000` <- function(input) {
  x <- input$x; n <- nrow(x); edges <- input$edges; gamma1s <- input$gamma1s
  keys <- rbind(edges[, 1:2], edges[, 2:1]) + 1; by <- order(keys[, 2], keys[, 1])
  w <- structure(list(keys = keys[by, ], values = rep(edges[, 3], 2)[by]), class = "sparseweights")
  run <- function() CCMMR::convex_clusterpath(x, w, gamma1s, center = FALSE, scale = FALSE)$coordinates
  list(CCMMR = peer(run, function(a) sapply(seq_along(gamma1s), function(k) cluster_objective(input, a[(k - 1) * n + 1:n, ], gamma1s[k]))))
}
