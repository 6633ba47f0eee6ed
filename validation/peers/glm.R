# The pooled fit on the real rows, with an intercept for each file.
# Usage: Rscript glm.R FORMULA FILE...
args <- commandArgs(trailingOnly = TRUE)
rows <- do.call(rbind, lapply(args[-1], function(file) {
  cbind(read.csv(file), site = file)
}))
fit <- glm(update(as.formula(args[1]), . ~ . + site), binomial, rows)
print(coef(summary(fit)), digits = 10)
