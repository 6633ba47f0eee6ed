# Tests of terms, and of nested models.

at_reference <- paste("A term in an interaction is tested where the others in",
                      "it are zero, or at their first level.\n")

anova.gs_fit <- function(object, ..., test = c("Wald", "Chisq", "LRT")) {
  test <- match.arg(test)
  if (...length() > 0) {
    if (test == "LRT") {
      fail("bad-option", paste("Models are compared by a Wald test. For",
                               "likelihood ratios, use drop1()."))
    }
    return(compare_nested(list(object, ...)))
  }
  if (test == "LRT") return(drop1(object))
  labels <- field(object$result$wald_tests, "term", "")
  wald_table(object$result$wald_tests, labels,
             paste0("Wald tests of each term, given all the others\n",
                    if (any(grepl(":", labels, fixed = TRUE))) at_reference))
}

drop1.gs_fit <- function(object, scope, ...) {
  found <- ask(object, "--drop1")
  for (said in found$warning_details) {
    if (!said$message %in% object$result$warnings) signal(said)
  }
  tests <- found$drop1$tests
  table <- as_anova(
    as_frame(tests, numbers = c(Df = "df", LRT = "chi_square",
                                `Pr(>Chi)` = "p_value")),
    field(tests, "term", ""),
    paste0("Likelihood-ratio tests",
           if (found$drop1$approximate) " (approximate)", "\n")
  )
  if (missing(scope)) return(table)
  if (!is.character(scope)) scope <- labels(stats::terms(scope))
  table[rownames(table) %in% scope, ]
}

compare_nested <- function(fits) {
  fits <- fits[order(lengths(lapply(fits, coef)))]
  tests <- Map(function(smaller, larger) {
    same <- c("releases", "family", "link", "outcome", "event", "subset")
    added <- setdiff(names(coef(larger)), names(coef(smaller)))
    if (!identical(smaller$result[same], larger$result[same]) ||
          !identical(offsets(smaller), offsets(larger)) ||
          !identical(is.null(smaller$result$site_sd),
                     is.null(larger$result$site_sd)) ||
          !all(names(coef(smaller)) %in% names(coef(larger)))) {
      fail("bad-contrast", paste(
        "The models must have the same releases, outcome and family, and",
        "each must only add coefficients to the one before."
      ))
    }
    ask(larger, test = added)$test
  }, fits[-length(fits)], fits[-1])
  formulas <- vapply(fits, function(fit) fit$result$formula, "")
  wald_table(tests, paste("Model", seq_along(tests) + 1), c(
    "Wald tests of what each model adds\n",
    paste0("Model ", seq_along(fits), ": ", formulas)
  ))
}

wald_table <- function(tests, rows, heading) {
  as_anova(as_frame(tests, numbers = c(Df = "df", Chisq = "chi_square",
                                       `Pr(>Chisq)` = "p_value")),
           rows, heading)
}

as_anova <- function(table, rows, heading) {
  structure(table, row.names = rows, heading = heading,
            class = c("anova", "data.frame"))
}
