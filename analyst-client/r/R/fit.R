# Fitting, and asking the client more about a fit.

gs_glm <- function(formula, family = stats::gaussian, data, subset,
                   se = NULL, variance = NULL, draws = NULL, seed = NULL,
                   level = NULL, common_intercept = FALSE, by_site = FALSE,
                   by_group = FALSE, estimator = NULL, meta = NULL, weights,
                   offset) {
  if (!missing(offset)) {
    fail("bad-option", "Put the offset in the formula: + offset(log(days)).")
  }
  options <- as_options(
    subset = if (!missing(subset)) condition_text(substitute(subset),
                                                  parent.frame()),
    se = se, variance = variance, draws = draws, seed = seed, level = level,
    common_intercept = common_intercept, by_site = by_site,
    by_group = by_group, estimator = estimator, meta = meta,
    weights = if (!missing(weights)) "given"
  )
  options <- c(family_options(family), options)
  fit_model(formula, data, options, match.call())
}

gs_coxph <- function(formula, data, subset, ties = NULL, se = NULL,
                     level = NULL, by_site = FALSE, by_group = FALSE,
                     meta = NULL, weights) {
  options <- as_options(
    family = "cox", ties = ties,
    subset = if (!missing(subset)) condition_text(substitute(subset),
                                                  parent.frame()),
    se = se, level = level, by_site = by_site, by_group = by_group,
    meta = meta, weights = if (!missing(weights)) "given"
  )
  fit_model(formula, data, options, match.call())
}

# A bare name is a variable that holds the condition's text, if there is one.
condition_text <- function(condition, caller) {
  if (is.name(condition)) {
    condition <- get0(as.character(condition), caller, "character",
                      ifnotfound = condition)
  }
  if (is.character(condition)) condition else deparse1(condition)
}

family_options <- function(family) {
  if (is.function(family)) family <- family()
  if (is.character(family)) return(as_options(family = tolower(family)))
  if (!inherits(family, "family")) {
    fail("bad-option", paste("'family' must be one such as binomial().",
                             "Name the releases with 'data = '."))
  }
  name <- tolower(family$family)
  as_options(family = if (name == "quasi") "mean-only" else name,
             link = family$link)
}

fit_model <- function(formula, data, options, call) {
  releases <- as_releases(data)
  text <- if (is.character(formula)) formula else deparse1(formula)
  reply <- call_client(
    c("fit", field(releases, "file", ""), as_options(formula = text), options,
      at_home(releases[[1]]$home)),
    releases = field(releases, "id", "")
  )
  new_fit(reply$result, call)
}

new_fit <- function(result, call = NULL) {
  terms <- field(result$coefficients, "term", "")
  structure(list(
    coefficients = stats::setNames(field(result$coefficients, "estimate"),
                                   terms),
    call = call, result = result
  ), class = "gs_fit")
}

# Fits the same model again, which gives the same numbers, and answers more.
# An option replaces the fit's own of that name.
ask <- function(fit, options = NULL, ..., quiet = TRUE) {
  arguments <- unlist(fit$result$arguments)
  name <- function(words) sub("=.*", "", words)
  call_client(c(arguments[!name(arguments) %in% name(options)], options),
              releases = unlist(fit$result$releases), ..., quiet = quiet)$result
}

# A new formula alone needs no call, which a study's fit lacks.
# nolint start: object_name_linter.
update.gs_fit <- function(object, formula., ..., evaluate = TRUE) {
  # nolint end
  if (missing(formula.) || ...length() > 0 || !evaluate) return(NextMethod())
  changed <- stats::update(formula(object), formula.)
  if (!is.null(object$call)) object$call$formula <- changed
  options <- as_options(formula = deparse1(changed),
                        by_site = !is.null(object$result$meta_analysis),
                        meta = meta_method(object$result$meta_analysis),
                        by_group = !is.null(object$result$by_group))
  new_fit(ask(object, options, quiet = FALSE), object$call)
}

meta_method <- function(analyses) {
  if (length(analyses) > 0) tolower(analyses[[1]]$method)
}

gs_contrast <- function(fit, contrasts) {
  coefficient_frame(ask(fit, as_options(contrast = contrasts))$contrasts)
}

gs_report <- function(fit, file, plot = NULL) {
  ask(fit, as_options(report = absolute(file), plot = absolute(plot),
                      by_group = !is.null(fit$result$by_group)))
  invisible(file)
}
