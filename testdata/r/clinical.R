# Writes clinical.json: the answers of survival, lme4, mice and drop1 on the
# real rows of ../cases, which are simulated. ClinicalModelsTest prepares the
# rows in the same way.
# Usage, from this folder: Rscript clinical.R
library(survival)
library(lme4)
library(mice, warn.conflicts = FALSE)

sites <- lapply(sprintf("../cases/site%d-real.csv", 1:3), read.csv)
rows <- do.call(rbind, lapply(1:3, function(k) {
  own <- sites[[k]]
  place <- seq_len(nrow(own)) - 1
  # Each site is cut into three unequal parts, for a random intercept.
  part <- (place >= 80) + (place >= 300)
  cbind(own, site = k, part = 3 * (k - 1) + part, place = place)
}))
rows <- transform(
  rows,
  site = factor(site), sex = factor(sex), stage = factor(stage),
  days = cost, weeks = ceiling(4 * cost), grade = pmin(visits, 2),
  score = score + part %% 4 / 3, visits = visits + part %% 2,
  large = part %% 3 == 2
)
rows$large <- as.numeric(rows$large)
first <- droplevels(rows[rows$site == 1, ])
exact <- glm.control(epsilon = 1e-15, maxit = 100)

described <- function(formula, estimate, covariance, ...) {
  list(formula = formula, terms = I(names(estimate)),
       estimate = I(unname(estimate)),
       error = I(unname(sqrt(diag(as.matrix(covariance))))), ...)
}

cox <- function(formula, ties, pooled = FALSE) {
  data <- if (pooled) rows else first
  model <- as.formula(paste(formula, if (pooled) "+ strata(site)"))
  fit <- function(model, ...) {
    coxph(model, data, ties = ties, eps = 1e-13, toler.chol = 1e-15, ...)
  }
  full <- fit(model)
  dropped <- setdiff(drop.scope(model), "strata(site)")
  ratios <- vapply(dropped, function(term) {
    less <- fit(update(model, paste(". ~ . -", term)))$loglik
    2 * (full$loglik[2] - less[length(less)])
  }, 0)
  described(formula, coef(full), vcov(full), ties = ties,
            sites = if (pooled) 3 else 1, ratios = I(unname(ratios)),
            robust = I(unname(sqrt(diag(vcov(fit(model, robust = TRUE)))))))
}

mixed <- function(formula, family) {
  model <- as.formula(paste(formula, "+ (1 | part)"))
  tight <- list(rhobeg = 0.05, rhoend = 1e-12, maxfun = 1e5)
  fit <- if (family == "gaussian") {
    lmer(model, rows, control = lmerControl("bobyqa", optCtrl = tight))
  } else {
    control <- glmerControl("bobyqa", optCtrl = tight, tolPwrss = 1e-13)
    glmer(model, rows, family, control = control)
  }
  tests <- drop1(fit, test = "Chisq")
  described(formula, fixef(fit), vcov(fit), family = family,
            deviation = sqrt(VarCorr(fit)$part[1]),
            intercepts = ranef(fit)$part[, 1], aic = tests$AIC[1],
            ratios = I(tests$LRT[-1]))
}

fixed <- function(formula, family) {
  fit <- glm(as.formula(formula), get(family), first, control = exact)
  fit <- update(fit, start = coef(fit))
  tests <- drop1(fit, test = "LRT")
  described(formula, coef(fit), vcov(fit), family = family,
            deviance = c(fit$deviance, fit$null.deviance, fit$aic),
            ratios = I(tests[-1, ncol(tests) - 1]))
}

# These stand for imputations: every third marker is another row's.
completed <- lapply(0:9, function(m) {
  donor <- (first$place * (m + 2) + 7) %% nrow(first) + 1
  transform(first, marker = ifelse(place %% 3 == 0, marker[donor], marker))
})
imputed <- function(formula, family) {
  fits <- as.mira(lapply(completed, function(data) {
    model <- as.formula(formula)
    if (family == "gaussian") return(lm(model, data))
    if (family == "cox") {
      return(coxph(model, data, eps = 1e-13, toler.chol = 1e-15))
    }
    fit <- glm(model, family, data, control = exact)
    glm(model, family, data, start = coef(fit), control = exact)
  }))
  pooled <- pool(fits)
  own <- pooled$pooled
  described(formula, setNames(own$estimate, own$term), diag(own$t),
            family = family, df = own$df, fmi = own$fmi,
            p = summary(pooled)$p.value)
}

covariates <- "age + sex + stage + marker"
jsonlite::write_json(
  list(
    cox = list(
      cox(paste("Surv(days, died) ~", covariates), "efron"),
      cox(paste("Surv(weeks, died) ~", covariates), "efron"),
      cox(paste("Surv(weeks, died) ~", covariates), "breslow"),
      cox("Surv(weeks, died) ~ age * sex + offset(marker / 4)", "efron"),
      cox("Surv(weeks, died == 1) ~ sex", "efron"),
      cox(paste("Surv(weeks, died) ~", covariates), "efron", TRUE),
      cox("Surv(days / 7, died) ~ scale(age) + stage", "breslow", TRUE)
    ),
    mixed = list(
      mixed(paste("score ~", covariates, "+ large"), "gaussian"),
      mixed("score ~ age", "gaussian"),
      mixed("died ~ I(age / 10) + sex + stage + marker", "binomial"),
      mixed("visits ~ I(age / 10) + sex + large + offset(log_years)", "poisson")
    ),
    fixed = list(
      fixed("died ~ scale(age) * sex + stage + factor(grade)", "binomial"),
      fixed("score ~ scale(marker, 1, FALSE) + stage + sex", "gaussian"),
      fixed("died ~ age + stage + offset(log_years)", "poisson"),
      fixed("visits ~ age + stage + offset(log_years)", "poisson"),
      fixed("visits ~ age + stage", "quasipoisson"),
      fixed("cost ~ age + sex", "Gamma")
    ),
    imputed = list(
      imputed(paste("score ~", covariates), "gaussian"),
      imputed(paste("died ~", covariates), "binomial"),
      imputed(paste("Surv(weeks, died) ~", covariates), "cox")
    )
  ),
  "clinical.json",
  digits = 13, auto_unbox = TRUE
)
