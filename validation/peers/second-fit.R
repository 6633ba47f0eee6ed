# Times the second of two logistic fits in one R session.
# Usage: Rscript second-fit.R FORMULA bootstrap|analytic F.gsr...
#        Rscript second-fit.R FORMULA glm F.csv...
arguments <- commandArgs(trailingOnly = TRUE)
model <- as.formula(arguments[1])
files <- arguments[-(1:2)]
if (arguments[2] == "glm") {
  rows <- do.call(rbind, lapply(files, function(file) {
    cbind(read.csv(file), site = file)
  }))
  fit <- function() glm(update(model, . ~ . + site), binomial, rows)
} else {
  sites <- lapply(files, gramshare::gs_read)
  fit <- function() {
    gramshare::gs_glm(model, binomial, sites, variance = arguments[2])
  }
}
first <- fit()
cat("seconds:", system.time(fit())[["elapsed"]], "\n")
