# The edges of a matrix whose entries have the partial correlations' signs.
edges_of <- function(signs) {
  at <- which(signs != 0 & upper.tri(signs), arr.ind = TRUE)
  list(findings = data.frame(i = at[, 1] - 1, j = at[, 2] - 1, estimate = signs[at], row.names = NULL))
}

discoveries$edges <- list(
  SILGGM = finder("SILGGM", function(input) {
    result <- SILGGM::SILGGM(scale(input$x), global = TRUE, alpha = 0.05)
    edges_of(result$partialCor * result$global_decision[[1]])
  }),
  EBICglasso = finder("qgraph", function(input) edges_of(qgraph::EBICglasso(cor(input$x), nrow(input$x))))
)
