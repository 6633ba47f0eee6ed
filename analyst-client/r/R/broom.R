# broom's tables.

coefficient_frame <- function(rows) {
  as_frame(rows, c(term = "term"), c(
    estimate = "estimate", std.error = "std_error", statistic = "statistic",
    p.value = "p_value", conf.low = "conf_low", conf.high = "conf_high",
    synthesis.share = "synthesis_share"
  ))
}

# The arguments have broom's names.
# nolint start: object_name_linter.
tidy.gs_fit <- function(x, conf.int = FALSE, conf.level = x$result$level,
                        exponentiate = FALSE, ...) {
  # nolint end
  rows <- at_level(x, conf.level)$coefficients
  table <- coefficient_frame(rows)
  limits <- c("conf.low", "conf.high")
  if (exponentiate) {
    table[c("estimate", limits)] <- exp(table[c("estimate", limits)])
  }
  if (!is.null(x$result$imputations)) table$fmi <- field(rows, "fmi")
  if (conf.int) table else table[setdiff(names(table), limits)]
}

glance.gs_fit <- function(x, ...) {
  result <- x$result
  data.frame(
    nobs = result$n, nevent = or_na(result$events),
    nsites = length(result$sites), df.residual = df.residual(x),
    deviance = or_na(result$likelihood$deviance),
    null.deviance = or_na(result$likelihood$null_deviance),
    AIC = or_na(result$likelihood$aic), sigma = or_na(result$linear$sigma),
    r.squared = or_na(result$linear$r_squared),
    adj.r.squared = or_na(result$linear$adj_r_squared),
    nwarnings = length(result$warnings)
  )
}
