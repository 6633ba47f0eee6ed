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
  }
  predictors <- stats::reformulate(sprintf("`%s`", names(columns)))
  structure(data, call = call("gs_glm", formula = predictors),
            terms = stats::terms(predictors), predictors = names(columns),
            responses = character())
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
    # The fewest degrees of freedom of any coefficient that is involved.
    dffun = function(k, dfargs) min(dfargs$degrees[abs(k) > 1e-12], Inf),
    dfargs = list(degrees = c(degrees(object), Inf)),
    misc = link_labels(result)
  )
}

link_labels <- function(result) {
  if (result$link == "identity") return(list())
  label <- switch(result$family, binomial = "prob", cox = "hazard",
                  poisson = , quasipoisson = "rate", "response")
  list(tran = result$link, inv.lbl = label)
}
