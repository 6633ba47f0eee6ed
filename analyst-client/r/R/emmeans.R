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
  if (is.null(data)) {
    data <- expand.grid(lapply(columns, `[[`, "values"))
    data[["(weights)"]] <- Reduce(`*`, expand.grid(lapply(columns, `[[`,
                                                          "shares")))
    data <- do.call(rbind, lapply(-1:1, spread, data, result$covariates))
  }
  predictors <- stats::reformulate(sprintf("`%s`", names(columns)))
  structure(data, call = call("gs_glm", formula = predictors),
            terms = stats::terms(predictors), predictors = names(columns),
            responses = character())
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

emmeans_basis <- function(object, trms, xlev, grid, ...) {
  result <- object$result
  rows <- ask(object, design = people(object, grid))$design
  offset <- field(rows, "offset")
  weights <- do.call(rbind, lapply(rows, function(row) unlist(row$weights)))
  # An offset is one more coefficient, which is known to be 1.
  list(
    X = cbind(weights, offset), bhat = c(coef(object), offset = 1),
    V = rbind(cbind(vcov(object), 0), 0), nbasis = matrix(NA),
    dffun = function(k, dfargs) dfargs$of(k),
    dfargs = list(of = function(k) degrees_of_sum(object, k[-length(k)])),
    misc = link_labels(result)
  )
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
