# emmeans builds its reference grid from rows. These stand in for the real
# ones: they have each level with its real share, and each number's real mean.

emmeans_data <- function(object, data = NULL, ...) {
  result <- object$result
  columns <- lapply(result$covariates, covariate_values)
  names(columns) <- field(result$covariates, "name", "")
  sites <- unlist(result$intercept_sites)
  if (!is.null(sites)) {
    rows <- field(result$sites, "n")[match(sites,
                                           field(result$sites, "site", ""))]
    columns[[result$site_column]] <- list(
      values = factor(sites, sites),
      shares = if (anyNA(rows)) rep(1, length(sites)) else rows
    )
  }
  misc <- list(needing_rows = if (is.null(data)) options_needing_rows())
  if (is.null(data)) {
    data <- expand.grid(lapply(columns, `[[`, "values"))
    data[["(weights)"]] <- Reduce(`*`, expand.grid(lapply(columns, `[[`,
                                                          "shares")))
    # emmeans evaluates any offset on the first two rows.
    data <- do.call(rbind, lapply(c(0, 0, -1, 1), spread, data,
                                  result$covariates))
  }
  model <- plain_formula(object, names(columns))
  structure(data, call = call("gs_glm", formula = model),
            terms = stats::delete.response(stats::terms(model)),
            predictors = names(columns), responses = character(), misc = misc)
}

# emmeans hands these options to no method, so they are read from its frames.
options_needing_rows <- function() {
  unlist(Map(function(caller, frame) {
    given <- function(name) !eval(call("missing", as.name(name)), frame)
    if (identical(caller, emmeans::ref_grid)) {
      c(if (given("counterfactuals")) "counterfactuals",
        if (!needs_only_mean(frame$cov.reduce)) "cov.reduce")
    } else if (identical(caller, emmeans::emmeans) && given("weights")) {
      if (!is.na(pmatch(frame$weights[1], c("cells", "flat")))) "weights"
    }
  }, lapply(seq_len(sys.nframe()), sys.function), sys.frames()))
}

needs_only_mean <- function(reduce) {
  if (is.list(reduce)) return(all(vapply(reduce, needs_only_mean, TRUE)))
  if (!is.function(reduce)) return(isTRUE(reduce))
  identical(reduce(c(1, 2, 9)), reduce(c(3, 4, 5)))
}

# The model with each term as a product of columns. emmeans reads the outcome's
# scale, the interactions and the offsets from it, and the client does the rest.
plain_formula <- function(fit, columns) {
  model <- stats::terms(formula(fit))
  product <- function(names) paste(sprintf("`%s`", names), collapse = ":")
  products <- vapply(labels(model), function(label) {
    term <- str2lang(label)
    if (is.call(term) && identical(term[[1]], quote(`|`))) return("")
    product(intersect(all.vars(term), columns))
  }, "")
  site <- intersect(fit$result$site_column, columns)
  stats::reformulate(
    c("1", setdiff(c(products, product(site)), ""), offsets(fit)),
    response = if (fit$result$family == "cox") quote(time) else model[[2]]
  )
}

# emtrends takes its step from a number's range.
spread <- function(deviations, rows, covariates) {
  for (covariate in covariates) {
    if (!covariate$type %in% c("factor", "flag")) {
      rows[[covariate$name]] <- covariate$mean + deviations * covariate$sd
    }
  }
  rows
}

covariate_values <- function(covariate) {
  levels <- unlist(covariate$levels)
  switch(
    covariate$type,
    factor = list(values = factor(levels, levels),
                  shares = unlist(covariate$shares)),
    flag = list(values = 0:1, shares = c(1 - covariate$mean, covariate$mean)),
    list(values = covariate$mean, shares = 1)
  )
}

emmeans_basis <- function(object, trms, xlev, grid, misc, ...) {
  # emmeans would hide an error of emmeans_data behind one of its own.
  if (!is.null(misc$needing_rows)) {
    fail("bad-prediction", paste0(
      "That '", misc$needing_rows[1], "' needs the real rows. Give values ",
      "with 'at', or rows of your own with 'data'."
    ))
  }
  result <- object$result
  rows <- ask(object, design = people(object, grid))$design
  check_offsets(object, grid, field(rows, "offset"))
  list(
    X = do.call(rbind, lapply(rows, function(row) unlist(row$weights))),
    bhat = coef(object), V = emmeans::.my.vcov(object, ...),
    nbasis = matrix(NA), dffun = function(k, dfargs) dfargs$of(k),
    dfargs = list(of = function(k) degrees_of_sum(object, k)),
    misc = link_labels(result)
  )
}

# emmeans adds an offset itself, as R reads it.
check_offsets <- function(fit, grid, expected) {
  each <- lapply(offsets(fit), function(term) {
    eval(str2lang(term), grid, asNamespace("stats"))
  })
  if (!isTRUE(all.equal(Reduce(`+`, each, 0 * expected), expected))) {
    fail("bad-prediction", paste("emmeans cannot compute this offset.",
                                 "Use predict(), or write it with numbers."))
  }
}

# With imputations or a random intercept, each sum has degrees of its own.
degrees_of_sum <- function(fit, weights) {
  if (is.null(fit$result$imputations) && is.null(fit$result$site_sd)) {
    return(degrees(fit)[1])
  }
  if (all(weights == 0)) return(Inf)
  named <- stats::setNames(as.list(weights), names(coef(fit)))
  found <- ask(fit, sum = lapply(named, jsonlite::unbox))$sum_degrees
  if (is.null(found)) Inf else found
}

link_labels <- function(result) {
  if (result$link == "identity") return(list())
  label <- switch(result$family, binomial = "prob", cox = "hazard",
                  poisson = , quasipoisson = "rate", "response")
  list(tran = result$link, inv.lbl = label)
}
