# Fits through the command line, and returns a data frame.
# 'gramshare' must be on the path.
#
# After source("fit.R"), call it as in
#   gramshare_fit(died ~ age + sex, "binomial", c("a.gsr", "b.gsr"),
#                 c("--se", "robust"))

gramshare_fit <- function(formula, family, releases, options = character()) {
  if (!is.character(formula)) formula <- deparse1(formula)
  messages <- tempfile()
  on.exit(unlink(messages))
  arguments <- c("fit", releases, "--formula", formula, "--family", family,
                 "--format", "csv", options)
  table <- suppressWarnings(
    system2("gramshare", shQuote(arguments), stdout = TRUE, stderr = messages)
  )
  said <- readLines(messages)
  if (!is.null(attr(table, "status"))) {
    stop(paste(said, collapse = "\n"), call. = FALSE)
  }
  for (line in said) {
    if (startsWith(line, "Warning: ")) {
      warning(substring(line, 10), call. = FALSE)
    } else {
      message(line)
    }
  }
  read.csv(text = table)
}

# As a script: Rscript fit.R FORMULA FAMILY F.gsr...
if (sys.nframe() == 0) {
  words <- commandArgs(trailingOnly = TRUE)
  print(gramshare_fit(words[1], words[2], words[-(1:2)]))
}
