# Prints the pooled logistic fit of mice's default imputations. Each line has a
# zero, a term, its estimate, its standard error and its missing information.
# Usage: Rscript mice.R FILE IMPUTATIONS FORMULA
library(mice, warn.conflicts = FALSE)
arguments <- commandArgs(trailingOnly = TRUE)
model <- as.formula(arguments[3])
rows <- read.csv(arguments[1])[all.vars(model)]
imputed <- mice(rows, as.integer(arguments[2]), seed = 1, printFlag = FALSE)
completed <- complete(imputed, "all")
fits <- lapply(completed, glm, formula = model, family = binomial)
pooled <- pool(fits)$pooled
cat(paste(0, pooled$term, pooled$estimate, sqrt(pooled$t), pooled$fmi,
          sep = "\t"), sep = "\n")
