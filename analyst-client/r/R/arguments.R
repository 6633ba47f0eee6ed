# R's values as the client's arguments, and its JSON as R's values.

# The client has a working directory of its own.
absolute <- function(path) {
  if (is.null(path)) return(NULL)
  if (!is.character(path) || length(path) != 1 || is.na(path)) {
    fail("bad-option", "A path must be one string.")
  }
  path <- path.expand(path)
  rooted <- grepl("^([/\\\\]|[A-Za-z]:)", path)
  if (rooted) path else file.path(getwd(), path)
}

# NULL and FALSE give nothing, and TRUE gives the bare option.
as_options <- function(...) {
  given <- Filter(function(value) !is.null(value) && !isFALSE(value), list(...))
  unlist(Map(function(name, value) {
    option <- paste0("--", chartr("_", "-", name))
    if (is.numeric(value)) {
      value <- format(value, digits = 15, scientific = FALSE, trim = TRUE,
                      decimal.mark = ".")
    }
    if (isTRUE(value)) option else paste0(option, "=", value)
  }, names(given), given), use.names = FALSE)
}

at_home <- function(home) {
  if (identical(home, "")) NULL else as_options(home = absolute(home))
}

# One field of each record. The client's null is NA.
field <- function(records, name, missing = NA_real_) {
  vapply(records, function(record) {
    if (is.null(record[[name]])) missing else record[[name]]
  }, missing, USE.NAMES = FALSE)
}

# Its columns are named by 'text' and then 'numbers', which hold JSON's names.
as_frame <- function(records, text = character(), numbers = character()) {
  data.frame(c(lapply(text, field, records = records, missing = NA_character_),
               lapply(numbers, field, records = records)),
             check.names = FALSE)
}

or_na <- function(value) if (is.null(value)) NA_real_ else value
