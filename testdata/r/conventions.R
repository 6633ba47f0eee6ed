# Writes conventions.json: the columns that R gives to formulas with
# interactions, and metafor's REML on seeded sets of simulated estimates.
# Usage, from this folder: Rscript conventions.R [SETS]
sets <- as.integer(c(commandArgs(trailingOnly = TRUE), 200)[1])
rows <- read.csv("../cases/site1-real.csv", stringsAsFactors = TRUE)

terms <- c(
  "age", "sex", "stage", "age:sex", "stage:age", "age:marker", "sex:stage",
  "marker:stage", "age:sex:stage", "marker:age:stage"
)
pairs <- as.matrix(expand.grid(terms, terms))
set.seed(1)
formulas <- paste("died ~", c(
  apply(pairs, 1, paste, collapse = " + "),
  replicate(40, paste(sample(terms, sample(3:5, 1)), collapse = " + ")),
  "age * sex * stage", "(age + sex + stage)^2", "(age + sex + stage)^3 - sex",
  "sex * stage - stage", "age:(sex + stage)", "(age + marker):(sex + stage)",
  "age:I(stage == \"II\") + age:sex", "age * sex + age * stage - age"
))
columns <- lapply(formulas, function(formula) {
  colnames(model.matrix(as.formula(formula), rows))
})

fault <- glm(
  died ~ age:sex + age:stage, binomial,
  read.csv("../faults/r-conventions/table.csv"),
  control = list(epsilon = 1e-14)
)

# metafor climbs to the nearest maximum. So it starts from several values too,
# and the fit of greatest likelihood is kept.
reml <- function(y, se) {
  fit <- function(...) {
    control <- list(threshold = 1e-12, maxiter = 1e4, stepadj = 0.5, ...)
    suppressWarnings(metafor::rma(y, sei = se, control = control))
  }
  starts <- c(1e-6, 0.01, 10 * var(y))
  fits <- c(list(fit()), lapply(starts, function(at) fit(tau2.init = at)))
  best <- fits[[which.max(vapply(fits, logLik, 0))]]
  list(y = y, se = se, tau2 = best$tau2, pooled = best$se, own = fits[[1]]$tau2)
}
drawn <- function() {
  se <- round(exp(runif(sample(2:10, 1), log(0.03), log(0.8))), 3)
  between <- runif(1, 0, 0.8) * (se > runif(1, 0, 0.2))
  reml(round(rnorm(length(se), 0, sqrt(se^2 + between^2)), 3), se)
}
stalled <- reml(
  c(-0.018, -1.094, 0.021, -0.473, -1.106, 0.228, 0.001),
  c(0.060, 0.467, 0.406, 0.184, 0.582, 0.180, 0.046)
)

jsonlite::write_json(
  list(
    columns = setNames(columns, formulas)[!duplicated(formulas)],
    fault = as.list(coef(fault)),
    reml = c(list(stalled), replicate(sets, drawn(), simplify = FALSE))
  ),
  "conventions.json",
  digits = 10, auto_unbox = TRUE
)
