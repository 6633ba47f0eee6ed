# The client's errors, warnings and notes, as conditions.

condition <- function(type, reason, message, fields = list(), ...) {
  structure(
    list(message = message, call = NULL, reason = reason,
         fields = lapply(fields, unlist), ...),
    class = c(paste0("gramshare_", c(chartr("-", "_", reason), type)),
              type, "condition")
  )
}

fail <- function(reason, message) {
  stop(condition("error", reason, message))
}

signal <- function(said) {
  switch(
    said$type,
    error = stop(condition("error", said$reason, said$message, said$fields,
                           exit_code = said$exit_code)),
    warning = warning(condition("warning", said$reason, said$message,
                                said$fields)),
    note = message(condition("message", NULL, paste0(said$message, "\n")))
  )
}
