# Prints coxph's estimates and standard errors, on the rows of a file that have
# all of some columns. Each line has a formula's number, a term, and the two.
# Usage: Rscript coxph.R FILE CONDITION COLUMNS FORMULA...
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1], stringsAsFactors = TRUE)
if ("size" %in% names(rows)) rows$size <- relevel(rows$size, "<=20")
rows <- rows[eval(str2lang(arguments[2]), rows), ]
rows <- na.omit(rows[strsplit(arguments[3], ",")[[1]]])
formulas <- arguments[-(1:3)]
for (k in seq_along(formulas)) {
  fit <- coxph(as.formula(formulas[k]), rows)
  cat(paste(k - 1, names(coef(fit)), coef(fit), sqrt(diag(vcov(fit))),
            sep = "\t"), sep = "\n")
}
