# The knots of the fit with the lowest BIC on the path of glmgen, as findings. Row r of D starts a piece at row r + 1.
discoveries$changes <- list(
  glmgen = finder("glmgen", function(input) {
    y <- input$y; n <- length(y); order <- as.integer(input$order %||% 0)
    fits <- glmgen::trendfilter(seq_len(n), y, k = order)$beta
    jumps <- diff(fits, differences = order + 1); knots <- abs(jumps) > 1e-6 * sd(y)
    best <- which.min(n * log(colMeans((y - fits)^2)) + log(n) * colSums(knots) + ifelse(colSums(knots) > n / 4, Inf, 0))
    rows <- which(knots[, best])
    list(findings = data.frame(position = input$positions[rows + 1], estimate = jumps[rows, best]), fit = list(order = order), warnings = list())
  })
)
