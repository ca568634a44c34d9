labelled <- function(labels) list(fit = list(labels = as.integer(labels)))

k_means <- function(x, k) { set.seed(1); labelled(kmeans(x, k, nstart = 20, iter.max = 100)$cluster) }
ward <- function(x, k) labelled(cutree(hclust(dist(x), "ward.D2"), k))
unit_columns <- function(x) scale(x[, apply(x, 2, sd) > 0, drop = FALSE])

# Without a number it tries 1 to 9, its default. Beyond 20 columns, the covariances that have no closed form
# take it minutes, and are left out.
mixture <- finder("mclust", function(input) {
  models <- if (ncol(input$x) > 20) c("EII", "VII", "EEI", "VVI", if (nrow(input$x) > ncol(input$x)) c("EEE", "VVV"))
  set.seed(1)
  labelled(mclust::Mclust(input$x, G = input$clusters, modelNames = models, verbose = FALSE)$classification)
})

discoveries$chosen <- list(mclust = mixture)
discoveries$given <- list(
  `k-means` = finder("stats", function(input) k_means(input$x, input$clusters)),
  `k-means, scaled` = finder("stats", function(input) k_means(unit_columns(input$x), input$clusters)),
  Ward = finder("stats", function(input) ward(input$x, input$clusters)),
  `Ward, scaled` = finder("stats", function(input) ward(unit_columns(input$x), input$clusters)),
  mclust = mixture
)

# Golub et al. (1999): 38 leukaemias of two kinds, on 3051 genes.
datasets$golub <- function() {
  if (!nzchar(system.file(package = "multtest"))) return(NULL)
  data("golub", package = "multtest", envir = environment())
  list(x = t(golub), labels = golub.cl)
}
