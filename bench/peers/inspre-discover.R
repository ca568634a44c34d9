# Counts as they are usually prepared: log1p of each cell scaled to the median total, for the targeted genes.
logged <- function(input) {
  x <- log1p(input$x / rowSums(input$x) * median(rowSums(input$x)))
  colnames(x) <- input$genes
  x[, input$genes %in% input$targets]
}

# The edges of a matrix of effects, whose names are among the genes.
directed_edges <- function(network, genes) {
  at <- which(network != 0 & row(network) != col(network), arr.ind = TRUE)
  index <- match(colnames(network), genes) - 1
  list(findings = data.frame(i = index[at[, 1]], j = index[at[, 2]], estimate = network[at], row.names = NULL))
}

discoveries$screens <- list(
  # Welch's test of each total effect, with no network, under Benjamini and Hochberg's procedure.
  `t tests` = finder("stats", function(input) {
    x <- logged(input)
    controls <- x[input$targets == "control", ]
    each <- function(f) t(sapply(colnames(x), function(gene) f(x[input$targets == gene, ])))
    shifts <- each(function(cells) colMeans(cells) - colMeans(controls))
    p <- each(function(cells) sapply(colnames(x), function(gene) t.test(cells[, gene], controls[, gene])$p.value))
    diag(p) <- NA
    directed_edges(shifts / diag(shifts) * (p.adjust(p, "BH") <= 0.05), input$genes)
  })
)
