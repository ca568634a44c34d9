# DSS as its manual advises for a whole genome: smoothed tests of each site, and regions at the default threshold.
discoveries$regions <- list(
  DSS = finder("DSS", function(input) {
    names <- paste0("sample", seq_along(input$groups))
    samples <- lapply(seq_along(names), function(k)
      data.frame(chr = "chr1", pos = input$positions, N = input$reads[, k], X = input$counts[, k]))
    groups <- split(names, factor(input$groups, unique(input$groups)))
    tests <- DSS::DMLtest(DSS::makeBSseqData(samples, names), groups[[2]], groups[[1]], smoothing = TRUE, ncores = 1)
    regions <- DSS::callDMR(tests)
    list(findings = data.frame(start = regions$start, end = regions$end, estimate = regions$diff.Methy))
  })
)
