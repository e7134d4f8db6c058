# Times glmnet for fit_vs_sklearn.py, with the fastest settings that reach an objective.
# usage: Rscript fit_glmnet.R FEATURES.mtx TARGETS.txt LOSS LAMBDA OBJECTIVE
# It prints the settings and the weights, a line each. Then for each line of input it fits, and prints the seconds.
suppressMessages(library(glmnet))

given <- commandArgs(trailingOnly = TRUE)
sparse <- as(readMM(given[1]), "CsparseMatrix")
y <- scan(given[2], quiet = TRUE)
squared <- given[3] == "squared"
lambda <- as.numeric(given[4])
goal <- as.numeric(given[5])

density <- nnzero(sparse) / prod(dim(sparse))
stored <- c(if (density < 1 / 3) list(sparse = sparse), if (density > 1 / 30) list(dense = as.matrix(sparse)))
response <- if (squared) y else cbind(y < 0, y > 0) + 0  # Counts spare it the making of a factor.
largest <- max(abs(crossprod(sparse, y))) / if (squared) 1 else 2
glmnet.control(fdev = 0, devmax = 1)  # No path ends early.

# glmnet takes the mean of the loss. The path falls from `largest` to lambda, evenly on a log scale.
fit <- function(setting, threshold) {
  path <- lambda * (largest / lambda)^((setting$points - 1):0 / setting$points) / length(y)
  x <- stored[[setting$storage]]
  start <- Sys.time()
  model <- suppressWarnings(glmnet(
    x, response, family = if (squared) "gaussian" else "binomial", lambda = path, thresh = threshold,
    standardize = FALSE, intercept = FALSE, maxit = 1e7,
    type.gaussian = if (squared) setting$method else "naive",
    type.logistic = if (squared) "Newton" else setting$method
  ))
  seconds <- as.numeric(Sys.time() - start, units = "secs")
  w <- model$beta[, ncol(model$beta)]
  t <- as.vector(sparse %*% w)
  loss <- if (squared) sum((t - y)^2) / 2 else -sum(plogis(y * t, log.p = TRUE))
  list(seconds = seconds, w = w, reached = loss + lambda * sum(abs(w)) <= goal)
}

# With the loosest power of ten for the threshold. A setting is dropped once it takes `patience` seconds, twice.
tune <- function(setting, patience) {
  for (threshold in 10^-(4:20)) {
    run <- fit(setting, threshold)
    if (run$seconds > patience && fit(setting, threshold)$seconds > patience) break
    if (run$reached) {
      run$seconds <- median(c(run$seconds, replicate(4, fit(setting, threshold)$seconds)))
      run$text <- sprintf("%s, %s, path of %d, thresh %g", setting$storage, setting$method, setting$points,
                          threshold)
      run$again <- function() fit(setting, threshold)$seconds
      return(run)
    }
  }
  list(seconds = Inf)
}

settings <- expand.grid(
  points = c(10, 1, 3, 5, 20), storage = names(stored),
  method = if (squared) c("naive", "covariance") else c("Newton", "modified.Newton"), stringsAsFactors = FALSE
)
best <- list(seconds = Inf)
for (row in seq_len(nrow(settings))) {
  run <- tune(settings[row, ], 1.5 * best$seconds)
  if (run$seconds < best$seconds) best <- run
}
stopifnot(is.finite(best$seconds))
writeLines(c(best$text, paste(sprintf("%.17g", best$w), collapse = " ")))
requests <- file("stdin", "r")
while (length(readLines(requests, 1)) > 0) writeLines(format(best$again()))
