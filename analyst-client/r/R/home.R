# The analyst's home, and commands that need no more than it.

gs_init <- function(name, home = Sys.getenv("GRAMSHARE_HOME"),
                    passphrase = FALSE) {
  shown(call_client(c("init", as_options(name = name, passphrase = passphrase),
                      at_home(home))))
}

gs_trust <- function(card, address = NULL, replace = FALSE,
                     home = Sys.getenv("GRAMSHARE_HOME")) {
  shown(call_client(c("trust", absolute(card), at_home(home),
                      as_options(address = address, replace = replace))))
}

gs_datasets <- function(node = NULL, home = Sys.getenv("GRAMSHARE_HOME")) {
  found <- call_client(c("datasets", as_options(node = node), at_home(home)))
  as_frame(found$result,
           c(node = "node", dataset = "dataset", study = "study",
             expires = "expires"),
           c(version = "version"))
}

gs_command <- function(...) {
  reply <- call_client(c(...))
  cat(reply$output)
  invisible(reply$output)
}

shown <- function(reply) {
  message(reply$output, appendLF = FALSE)
  invisible(reply$result)
}
