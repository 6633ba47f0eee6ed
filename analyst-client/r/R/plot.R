# A forest plot of the effects.

plot.gs_fit <- function(x, terms = unlist(x$result$effects), ...) {
  ratio <- x$result$ratio
  table <- tidy(x, conf.int = TRUE, exponentiate = !is.null(ratio))
  table <- table[table$term %in% terms, ]
  if (nrow(table) == 0) fail("unknown-coefficient", "There is none to plot.")
  none <- if (is.null(ratio)) 0 else 1
  height <- rev(seq_len(nrow(table)))
  margins <- graphics::par("mai")
  margins[2] <- max(graphics::strwidth(table$term, "inches")) + 0.4
  before <- graphics::par(mai = margins)
  on.exit(graphics::par(before))
  do.call(graphics::plot, utils::modifyList(list(
    x = table$estimate, y = height, pch = 15, yaxt = "n", ylab = "",
    xlim = range(table$conf.low, table$conf.high, none),
    ylim = c(0.5, nrow(table) + 0.5), log = if (is.null(ratio)) "" else "x",
    xlab = sprintf("%s with %g%% confidence interval",
                   if (is.null(ratio)) "Coefficient" else ratio,
                   100 * x$result$level)
  ), list(...)))
  graphics::abline(v = none, lty = 2)
  graphics::segments(table$conf.low, height, table$conf.high, height)
  graphics::axis(2, height, table$term, las = 1)
  invisible(table)
}
