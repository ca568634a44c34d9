# For each response, the cross-validated lasso on the predictors and their products with the unpenalised modifiers.
discoveries$modified <- list(glmnet = finder("glmnet", function(input) {
  set.seed(1)
  train <- seq_len(nrow(input$y))
  x <- scale(rbind(input$x, input$heldX), colMeans(input$x), FALSE)
  z <- scale(rbind(input$z, input$heldZ), colMeans(input$z), FALSE)
  terms <- expand.grid(predictor = seq_len(ncol(x)), modifier = 0:ncol(z))
  design <- cbind(z, x[, terms$predictor] * cbind(1, z)[, terms$modifier + 1])
  weights <- rep(0:1, c(ncol(z), nrow(terms)))
  fits <- lapply(seq_len(ncol(input$y)), function(d)
    glmnet::cv.glmnet(design[train, ], input$y[, d], nfolds = 5, penalty.factor = weights))
  findings <- lapply(seq_along(fits), function(d) {
    estimates <- as.numeric(coef(fits[[d]], s = "lambda.min"))[-seq_len(1 + ncol(z))]
    lapply(which(estimates != 0), function(k) with(terms[k, ], list(
      response = d - 1, predictor = predictor - 1, modifier = if (modifier > 0) modifier - 1, estimate = estimates[k])))
  })
  list(findings = do.call(c, findings),
       predictions = as.numeric(t(sapply(fits, predict, design[-train, ], s = "lambda.min"))))
}))
