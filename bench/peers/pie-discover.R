# A package's data frame as `x` and `y`, without its incomplete rows. Factors travel as words.
regression <- function(package, name, response, omit = NULL, bend = identity) function() {
  if (!nzchar(system.file(package = package))) return(NULL)
  rows <- get(data(list = name, package = package, envir = environment()))
  rows <- na.omit(rows[setdiff(names(rows), omit)])
  row.names(rows) <- NULL
  list(x = rows[names(rows) != response], y = bend(rows[[response]]))
}
datasets$boston <- regression("MASS", "Boston", "medv")
datasets$cpus <- regression("MASS", "cpus", "perf", c("name", "estperf"), log)
datasets$crime <- regression("MASS", "UScrime", "y", bend = log)
datasets$ozone <- regression("mlbench", "Ozone", "V4", c("V1", "V2", "V3", "V9"))
datasets$servo <- regression("mlbench", "Servo", "Class")
datasets$air <- regression("datasets", "airquality", "Ozone")
datasets$quakes <- regression("datasets", "quakes", "stations")

# The cross-validated lasso on standardised columns, and with `quadratic` on all their products too.
lasso <- function(quadratic) finder("glmnet", function(input) {
  set.seed(1)
  train <- seq_along(input$y)
  x <- model.matrix(~ ., as.data.frame(rbind(input$x, input$held)))[, -1]
  x <- scale(x, colMeans(x[train, ]), pmax(apply(x[train, ], 2, sd), 1e-12))
  pairs <- which(upper.tri(diag(ncol(x)), diag = TRUE) & quadratic, arr.ind = TRUE)
  design <- cbind(x, x[, pairs[, 1]] * x[, pairs[, 2]])
  fit <- glmnet::cv.glmnet(design[train, ], input$y, nfolds = 5)
  terms <- data.frame(i = c(seq_len(ncol(x)), pairs[, 1]) - 1, j = c(rep(NA, ncol(x)), pairs[, 2]) - 1,
                      estimate = as.numeric(coef(fit, s = "lambda.min"))[-1], row.names = NULL)
  found <- terms[terms$estimate != 0, ]
  list(findings = lapply(seq_len(nrow(found)), function(k) with(found[k, ], list(i = i, j = if (!is.na(j)) j, estimate = estimate))),
       predictions = as.numeric(predict(fit, design[-train, ], s = "lambda.min")))
})
discoveries$products <- list(glmnet = lasso(TRUE))
discoveries$predictions <- list(glmnet = lasso(TRUE), `glmnet, linear` = lasso(FALSE))
