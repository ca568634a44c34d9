# Answers one request from bench/r.js: Rscript run.R IN.json OUT.json
# MODEL.R adds to `races` a function from a workload's input to its peers, and to `datasets` any
# data that an R package ships. MODEL-discover.R adds to `discoveries` lists of peers of `discover`.
args <- commandArgs(TRUE)
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
request <- jsonlite::fromJSON(args[1])

`%||%` <- function(a, b) if (is.null(a)) b else a
quiet <- function(code) { capture.output(value <- suppressWarnings(suppressMessages(code))); value }
# The call to time, the objectives of its result, and for a search the setting that it chose.
peer <- function(run, score, setting = function(result) NULL) list(run = run, score = score, setting = setting)

# A peer of `discover`: its package, and a function from one input to a result in our form.
finder <- function(package, find) list(package = package, find = find)

races <- list(); datasets <- list(); discoveries <- list()
for (file in file.path(here, paste0(request$model, c(".R", "-discover.R")))) if (file.exists(file)) source(file)

# A peer's name begins with its package's. A short run is repeated, and the median taken.
time_peer <- function(name, entry) {
  if (!quiet(require(sub(" .*", "", name), character.only = TRUE, quietly = TRUE))) return(list(name = name, missing = "is not installed"))
  result <- NULL
  time <- function() system.time(result <<- quiet(entry$run()))[["elapsed"]]
  seconds <- time()
  if (seconds < 10) seconds <- median(c(seconds, time(), time()))
  list(name = name, seconds = seconds, objectives = as.numeric(entry$score(result)), setting = entry$setting(result))
}

run_finder <- function(name, entry) {
  if (!quiet(require(entry$package, character.only = TRUE, quietly = TRUE))) return(list(name = name, missing = "is not installed"))
  inputs <- lapply(request$inputs, jsonlite::fromJSON)
  seconds <- system.time(results <- lapply(inputs, function(input) quiet(entry$find(input))))[["elapsed"]]
  list(name = name, seconds = seconds, results = results)
}

run_all <- function(peers, run) lapply(intersect(names(peers), request$only %||% names(peers)), function(name)
  tryCatch(run(name, peers[[name]]), error = function(e) list(name = name, missing = paste("failed:", conditionMessage(e)))))

answer <- if (!is.null(request$dataset)) datasets[[request$dataset]]() else
  if (!is.null(request$discovery)) run_all(discoveries[[request$discovery]], run_finder) else
  run_all(races[[request$name]](request$input), time_peer)
jsonlite::write_json(answer, args[2], auto_unbox = TRUE, digits = NA, null = "null")
