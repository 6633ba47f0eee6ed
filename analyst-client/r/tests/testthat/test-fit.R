sites <- gs_example()[c("north", "south")]
fit <- gs_glm(died ~ age + sex + stage, binomial, sites, draws = 100)
people <- data.frame(age = c(50, 70, NA), sex = "male", stage = "II",
                     site = c("north", "south", "south"), unused = "x")

test_that("a linear model is that of the Gram matrix", {
  folder <- tempfile()
  capture.output(gs_command("export", sites$north$file, "--dir", folder,
                            "--home", sites$north$home))
  gram <- as.matrix(read.csv(file.path(folder, "gram.csv"), row.names = 1))
  colnames(gram) <- rownames(gram)
  x <- c("(Intercept)", "age", "sexmale")

  expect_equal(coef(gs_glm(days ~ age + sex, data = sites$north)),
               solve(gram[x, x], gram[x, "days"]))
})

test_that("the naive estimator is R's own fit of the sample", {
  rows <- gs_sample(sites$north)
  # glm's errors are those of its last step but one, so it starts at its root.
  root <- coef(glm(died ~ age + stage, binomial, rows))
  own <- glm(died ~ age + stage, binomial, rows, start = root)
  naive <- suppressWarnings(
    gs_glm(died ~ age + stage, binomial(), sites$north, estimator = "naive")
  )
  new <- rows[1:5, ]

  expect_equal(coef(summary(naive)), coef(summary(own)), tolerance = 1e-6)
  expect_equal(vcov(naive), vcov(own), tolerance = 1e-6)
  expect_equal(confint(naive, level = 0.9), confint.default(own, level = 0.9),
               tolerance = 1e-6)
  expect_equal(predict(naive, new, "response", se.fit = TRUE),
               predict(own, new, "response", se.fit = TRUE)[1:2],
               tolerance = 1e-6)
  expect_equal(predict(naive, new, se.fit = TRUE),
               predict(own, new, se.fit = TRUE)[1:2], tolerance = 1e-6)
  skip_if_not_installed("emmeans")
  means <- function(model) {
    summary(emmeans::emmeans(model, "stage", at = list(age = 60)),
            type = "response")[c("prob", "SE", "asymp.LCL")]
  }
  expect_equal(means(naive), means(own), tolerance = 1e-6, ignore_attr = TRUE)
})

test_that("a prediction uses its site's intercept, and is NA without a value", {
  b <- coef(fit)
  north <- sum(b[c("(Intercept)", "sexmale", "stageII")])

  expect_equal(unname(predict(fit, people)),
               north + people$age * b[["age"]] + c(0, 1, 1) * b[["south"]])
  expect_error(predict(fit, people[1:3]), "column 'site'",
               class = "gramshare_bad_prediction")
})

test_that("emmeans takes the real means, the offset and a Cox model", {
  skip_if_not_installed("emmeans")
  ages <- gs_glm(age ~ 1, data = sites, common_intercept = TRUE)
  rate <- gs_glm(died ~ sex + offset(age / 100), poisson, sites$north)
  cox <- gs_coxph(Surv(days, died) ~ age + stage, sites)

  expect_equal(emmeans::ref_grid(fit)@levels$age, coef(ages)[[1]])
  expect_equal(predict(emmeans::emtrends(fit, ~ 1, "age")), coef(fit)[["age"]])
  expect_equal(
    predict(emmeans::emmeans(rate, "sex", at = list(age = 50))),
    unname(predict(rate, data.frame(sex = c("female", "male"), age = 50)))
  )
  stages <- emmeans::contrast(emmeans::emmeans(cox, "stage"), "trt.vs.ctrl")
  expect_equal(summary(stages)$SE, tidy(cox)$std.error[2:3])
})

test_that("emmeans sees the offset, the interactions and the outcome's scale", {
  skip_if_not_installed("emmeans")
  rows <- gs_sample(sites$north)
  rows$died <- rows$died == "yes"
  both <- function(model, family) {
    own <- glm(model, family, rows)
    list(glm(model, family, rows, start = coef(own)), suppressWarnings(
      gs_glm(model, family, sites$north, estimator = "naive", se = "model")
    ))
  }
  expect_same <- function(fits, answer) {
    expect_equal(answer(fits[[2]]), answer(fits[[1]]), tolerance = 1e-3,
                 ignore_attr = TRUE)
  }
  rates <- both(died ~ sex + offset(age / 100), poisson)

  for (offset in c(0, 2)) {
    expect_same(rates, function(model) {
      predict(emmeans::emmeans(model, "sex", offset = offset))
    })
  }
  expect_same(rates, function(model) {
    vcov(emmeans::emmeans(model, "sex", vcov. = 4 * vcov(model)))
  })
  expect_same(both(died ~ sex * stage, binomial), function(model) {
    as.data.frame(emmeans::joint_tests(model))[c("model term", "F.ratio")]
  })
  logged <- structure(class = "gs_fit", list(result = list(
    formula = "log(days) ~ ns(age, 3) * sex", family = "gaussian"
  )))
  expect_equal(plain_formula(logged, c("age", "sex")),
               log(days) ~ 1 + age + sex + age:sex, ignore_attr = TRUE)
})

test_that("emmeans is refused what needs the real rows", {
  skip_if_not_installed("emmeans")
  refused <- function(...) {
    expect_error(emmeans::emmeans(fit, "stage", ...), "needs the real rows")
  }

  refused(counterfactuals = "stage")
  refused(cov.reduce = range)
  refused(weights = "cells")
  rows <- cbind(gs_sample(sites$north), site = "north")
  grid <- emmeans::ref_grid(fit, data = rows, cov.reduce = range)
  expect_equal(grid@levels$age, range(rows$age))
})

test_that("a fit is updated without its call, and has a likelihood", {
  smaller <- suppressWarnings(
    gs_glm(days ~ age + sex, data = sites$north, estimator = "naive")
  )
  own <- lm(days ~ age + sex, gs_sample(sites$north))
  all <- gs_glm(days ~ . - died, data = sites$north)
  all$call <- NULL

  expect_equal(c(AIC(smaller), BIC(smaller)), c(AIC(own), BIC(own)))
  expect_named(coef(update(all, . ~ . - stage - sex)), c("(Intercept)", "age"))
  expect_equal(family(fit)$link, "logit")
})

test_that("a decimal comma changes nothing", {
  expected <- predict(fit, people)
  old <- options(OutDec = ",")
  on.exit(options(old))

  expect_equal(predict(fit, people), expected)
})

test_that("emmeans has the client's intervals under a random intercept", {
  skip_if_not_installed("emmeans")
  mixed <- suppressWarnings(
    gs_glm(died ~ age + (1 | site), binomial, sites, variance = "analytic")
  )
  means <- summary(emmeans::emmeans(mixed, "age", at = list(age = 65)))

  expect_equal(means$lower.CL,
               predict(mixed, list(age = 65), interval = "conf")[, "lwr"])
})

test_that("nested models are compared by the Wald test of what is added", {
  added <- c("stageII", "stageIII")
  b <- coef(fit)[added]
  wald <- drop(b %*% solve(vcov(fit)[added, added], b))

  expect_equal(anova(update(fit, . ~ . - stage), fit)$Chisq, wald)
  expect_equal(anova(fit)["stage", "Chisq"], wald)
  expect_equal(drop1(fit, ~ stage)$LRT,
               deviance(update(fit, . ~ . - stage)) - deviance(fit),
               tolerance = 0.02)
  expect_error(anova(fit, update(fit, data = sites$north)),
               class = "gramshare_bad_contrast")
})

test_that("broom's tables, the plot and the report hold the fit", {
  table <- tidy(fit, conf.int = TRUE, exponentiate = TRUE)
  report <- gs_report(fit, tempfile(fileext = ".html"))
  pdf(NULL)
  on.exit(dev.off())

  expect_equal(table$conf.low, unname(exp(confint(fit)[, 1])))
  expect_equal(glance(fit)[c("nobs", "nsites", "AIC")],
               data.frame(nobs = 2400, nsites = 2, AIC = deviance(fit) + 12))
  expect_equal(plot(fit)$term, c("age", "sexmale", "stageII", "stageIII"))
  expect_equal(gs_contrast(fit, "stageIII - stageII")$estimate,
               coef(fit)[["stageIII"]] - coef(fit)[["stageII"]])
  expect_match(readLines(report), "Odds ratio", all = FALSE)
  expect_output(print(summary(fit)), "Synthesis")
})

test_that("subsets, imputations and a random intercept are fitted", {
  condition <- "sex == 'female'"
  women <- gs_coxph(Surv(days, died) ~ age, sites, subset = sex == "female")
  imputed <- gs_glm(died ~ marker, "binomial", gs_example()$west, draws = 50)

  expect_equal(nobs(women), 771 + 412)
  expect_equal(coef(update(women, subset = condition)), coef(women))
  expect_gt(tidy(imputed)$fmi[2], 0.02)
  expect_warning(gs_glm(died ~ age + (1 | site), binomial, sites, draws = 50),
                 class = "gramshare_few_sites")
})

test_that("an error is a condition with its reason and fields", {
  error <- expect_error(gs_glm(died ~ agee, binomial, sites),
                        class = "gramshare_unknown_column")

  expect_equal(error$fields$column, "agee")
  expect_error(gs_glm(died ~ age, binomial, sites, weights = w), "weights")
  expect_error(gs_glm(died ~ age, binomial, mtcars), "must be a release")
  expect_error(residuals(fit), "real rows are not here")
})

test_that("a file that now holds another release is refused", {
  file <- tempfile(fileext = ".gsr")
  file.copy(sites$north$file, file)
  own <- gs_glm(days ~ age, data = gs_read(file, sites$north$home))
  file.copy(sites$south$file, file, overwrite = TRUE)

  expect_error(predict(own, people), class = "gramshare_wrong_file")
})
