# What R's own models answer to. Every number is the client's.

coef.gs_fit <- function(object, ...) object$coefficients

vcov.gs_fit <- function(object, ...) {
  terms <- names(coef(object))
  matrix(unlist(object$result$covariance), length(terms),
         dimnames = list(terms, terms))
}

nobs.gs_fit <- function(object, ...) object$result$n

fitted.gs_fit <- function(object, ...) {
  fail("bad-prediction", paste("The real rows are not here, so there are no",
                               "residuals or fitted values. Use predict()."))
}

# As for glm, a dot is written out.
formula.gs_fit <- function(x, ...) {
  given <- stats::as.formula(x$result$formula, globalenv())
  if (!"." %in% all.vars(given)) return(given)
  terms <- stats::terms(given, allowDotAsName = TRUE)
  random <- if (!is.null(x$result$site_sd)) "(1 | site)"
  stats::reformulate(c(unlist(x$result$terms), random, offset_terms(terms)),
                     given[[2]], env = globalenv())
}

offset_terms <- function(terms) {
  as.character(attr(terms, "variables"))[attr(terms, "offset") + 1]
}

offsets <- function(fit) offset_terms(stats::terms(formula(fit)))

family.gs_fit <- function(object, ...) {
  name <- switch(
    object$result$family, gamma = , exponential = "Gamma",
    `mean-only` = "quasi", cox = fail("bad-option", "A Cox fit has no family."),
    object$result$family
  )
  do.call(getExportedValue("stats", name), list(link = object$result$link))
}

deviance.gs_fit <- function(object, ...) likelihood(object)$deviance

df.residual.gs_fit <- function(object, ...) {
  if (is.null(object$result$likelihood)) {
    nobs(object) - length(coef(object))
  } else {
    object$result$likelihood$df_residual
  }
}

# It gives AIC and BIC. A variance is a parameter too.
logLik.gs_fit <- function(object, ...) {
  found <- likelihood(object)
  parameters <- if (is.null(object$result$site_sd)) {
    nobs(object) - found$df_residual + (object$result$family == "gaussian")
  } else {
    round((found$aic - found$deviance) / 2)
  }
  structure(parameters - found$aic / 2, df = parameters, nobs = nobs(object),
            class = "logLik")
}

likelihood <- function(fit) {
  if (is.null(fit$result$likelihood)) {
    fail("no-likelihood", paste(
      "Only linear models and yes/no outcomes, under their usual links and on",
      "exact releases, have a deviance and an AIC. Use anova()."
    ))
  }
  fit$result$likelihood
}

at_level <- function(fit, level) {
  if (level == fit$result$level) return(fit$result)
  ask(fit, as_options(level = level))
}

confint.gs_fit <- function(object, parm, level = object$result$level, ...) {
  rows <- at_level(object, level)$coefficients
  tails <- format(50 + c(-50, 50) * level, trim = TRUE, digits = 3)
  limits <- matrix(c(field(rows, "conf_low"), field(rows, "conf_high")),
                   ncol = 2,
                   dimnames = list(names(coef(object)), paste(tails, "%")))
  if (missing(parm)) limits else limits[parm, , drop = FALSE]
}

print.gs_fit <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  cat(strsplit(x$result$text, "\n\n", fixed = TRUE)[[1]][1], "\n\n", sep = "")
  cat("Coefficients:\n")
  print(coef(x), digits = digits)
  if (!is.null(x$result$meta_analysis) || !is.null(x$result$by_group)) {
    cat("\nsummary() has the fits by site or by group.\n")
  }
  print_warnings(x$result)
  invisible(x)
}

print_warnings <- function(result) {
  cat(sprintf("Warning: %s\n", unlist(result$warnings)), sep = "")
}

degrees <- function(fit) {
  vapply(fit$result$degrees, function(df) if (is.null(df)) Inf else df, 0)
}

summary.gs_fit <- function(object, ...) {
  table <- as.matrix(coefficient_frame(object$result$coefficients)[2:5])
  statistic <- if (all(is.infinite(degrees(object)))) "z" else "t"
  dimnames(table) <- list(names(coef(object)), c(
    "Estimate", "Std. Error", paste(statistic, "value"),
    sprintf("Pr(>|%s|)", statistic)
  ))
  structure(list(coefficients = table, dispersion = object$result$dispersion,
                 result = object$result), class = "summary.gs_fit")
}

print.summary.gs_fit <- function(x, ...) {
  cat(x$result$text)
  print_warnings(x$result)
  invisible(x)
}

predict.gs_fit <- function(object, newdata, type = c("link", "response"),
                           interval = c("none", "confidence"),
                           level = object$result$level, ...) {
  if (missing(newdata)) {
    fail("bad-prediction", paste("The real rows are not here, so give",
                                 "'newdata'. gs_sample() has synthetic ones."))
  }
  on_link <- match.arg(type) == "link"
  newdata <- as.data.frame(newdata, optional = TRUE)
  found <- ask(object, as_options(level = level),
               predict = people(object, newdata))$predicted
  column <- function(link, response) {
    stats::setNames(field(found, if (on_link) link else response),
                    rownames(newdata))
  }
  fit <- column("link", "mean")
  if (match.arg(interval) == "confidence") {
    fit <- cbind(fit = fit, lwr = column("link_low", "conf_low"),
                 upr = column("link_high", "conf_high"))
  }
  if (!isTRUE(list(...)$se.fit)) return(fit)
  list(fit = fit, se.fit = column("link_std_error", "mean_std_error"))
}

# The columns that the model takes, and one more so that no row is empty.
people <- function(fit, rows) {
  wanted <- c(field(fit$result$covariates, "name", ""), fit$result$site_column)
  data.frame(rows[intersect(names(rows), wanted)], .row = seq_len(nrow(rows)),
             check.names = FALSE, row.names = NULL)
}
