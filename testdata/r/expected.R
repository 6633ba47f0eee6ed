# Writes expected.json: R's answers on the real rows of ../cases, which are
# simulated.
# Usage, from this folder: Rscript expected.R
sites <- lapply(sprintf("../cases/site%d-real.csv", 1:3), read.csv)
exact <- glm.control(epsilon = 1e-15, maxit = 100)

fit_rows <- function(formula, family, rows) {
  rows[c("sex", "stage")] <- lapply(rows[c("sex", "stage")], factor)
  if (family == "gaussian") return(lm(formula, rows))
  family <- if (family == "gamma") Gamma() else get(family)()
  # The second pass starts at the root, so that its working weights are the
  # final ones.
  first <- glm(formula, family, rows, control = exact)
  glm(formula, family, rows, start = coef(first), control = exact)
}

answer <- function(formula, family, pooled = FALSE) {
  rows <- sites[[1]]
  if (pooled) {
    site <- factor(rep(1:3, sapply(sites, nrow)))
    rows <- cbind(do.call(rbind, sites), site = site)
  }
  model <- as.formula(paste(formula, if (pooled) "+ site"))
  fit <- fit_rows(model, family, rows)
  table <- unname(coef(summary(fit)))
  list(formula = formula, family = family, sites = if (pooled) 3 else 1,
       terms = names(coef(fit)),
       estimate = table[, 1], model = table[, 2], p = table[, 4],
       robust = unname(sqrt(diag(sandwich::vcovHC(fit, type = "HC0")))))
}

models <- list(
  answer("died ~ age + sex + stage + marker", "binomial"),
  answer("died ~ age + sex + stage + marker", "binomial", pooled = TRUE),
  answer("died ~ age + sex", "poisson"),
  answer("visits ~ age + stage + offset(log_years)", "poisson", pooled = TRUE),
  answer("visits ~ age + sex + marker", "quasipoisson"),
  answer("cost ~ age + sex + stage", "gamma"),
  answer("score ~ age + sex + stage + marker", "gaussian"),
  answer("score ~ age + stage + offset(marker)", "gaussian", pooled = TRUE),
  answer('died ~ I(age/10) + relevel(stage, ref = "III")', "binomial"),
  answer('died ~ I(stage %in% c("II", "III")) + I((marker - 1) * 2)',
         "binomial", pooled = TRUE),
  answer("died ~ stage + age * sex + I(age^2) + log(cost)", "binomial"),
  answer("died ~ sex + sex:age", "binomial"),
  answer("sex ~ age + died", "binomial"))

logistic <- fit_rows(died ~ age + sex + stage + marker, "binomial", sites[[1]])
b <- coef(logistic)
v <- vcov(logistic)
values <- data.frame(age = 60, sex = "male", stage = "II", marker = 1)
person <- predict(logistic, values, se.fit = TRUE)
margins <- c(0, -1, 1) * qnorm(0.975) * person$se.fit
difference <- c(0, 0, 0, -1, 1, 0)
ordinary <- lm(score ~ age + sex + stage + marker, sites[[1]])
linear <- summary(ordinary)

meta <- function(set, method) {
  y <- set[[1]]
  se <- set[[2]]
  control <- list(threshold = 1e-14, maxiter = 1000)
  random <- metafor::rma(y, sei = se, method = method, control = control)
  fixed <- metafor::rma(y, sei = se, method = "FE")
  list(y = y, se = se, method = method,
       values = c(fixed$b, fixed$se, random$b, random$se, random$QE,
                  random$QEp, random$I2 / 100, random$tau2))
}
spread <- list(c(0.1, 0.8, -0.3, 0.45, 0.2), c(0.12, 0.2, 0.31, 0.09, 0.15))
alike <- list(c(0.2, 0.25, 0.18), c(0.1, 0.2, 0.15))

jsonlite::write_json(list(
  models = models,
  prediction = unname(plogis(person$fit + margins)),
  contrast = c(sum(difference * b), sqrt(difference %*% v %*% difference)),
  wald = c(b[4:5] %*% solve(v[4:5, 4:5], b[4:5])),
  linear = unname(c(linear$sigma, linear$r.squared, linear$adj.r.squared,
                    linear$fstatistic[1], confint(ordinary)["age", ])),
  meta = list(meta(spread, "REML"), meta(spread, "DL"), meta(alike, "REML"))),
  "expected.json", digits = NA, auto_unbox = TRUE, pretty = TRUE)
