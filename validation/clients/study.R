# Runs a two-hospital study as an analyst would, and holds it to the command
# line's. Usage: Rscript study.R FOLDER, which .ci/check-clients has filled.
library(gramshare)
setwd(commandArgs(trailingOnly = TRUE))
expected <- read.csv("expected.csv")
for (site in c("a", "b")) {
  gs_trust(file.path(site, "card.json"), readLines(paste0(site, ".address")))
}
granted <- gs_datasets()
sites <- Map(gs_fetch, granted$node, granted$dataset, granted$study)
fits <- list(gs_glm(as.formula(readLines("formula")), binomial, sites),
             gs_study("study.yaml", out = tempfile())$main)
for (fit in fits) {
  stopifnot(all.equal(tidy(fit, conf.int = TRUE), expected, tolerance = 1e-14,
                      check.names = FALSE))
}
cat("R gives the command line's numbers for", nobs(fit), "people.\n")
