# A release is a verified file. Every fit verifies it again.

new_release <- function(reply, home) {
  found <- reply$result
  structure(list(
    file = found$file, home = if (nzchar(home)) absolute(home) else "",
    id = found$id, node = found$provenance$node,
    dataset = found$provenance$dataset, n = found$n, m = found$m,
    columns = as_frame(found$columns, c(name = "name", type = "type",
                                        label = "label", unit = "unit")),
    details = found
  ), class = "gs_release")
}

gs_read <- function(file, home = Sys.getenv("GRAMSHARE_HOME")) {
  new_release(call_client(c("verify", absolute(file), at_home(home))), home)
}

gs_verify <- function(file, home = Sys.getenv("GRAMSHARE_HOME")) {
  gs_command("verify", vapply(file, absolute, ""), at_home(home))
}

gs_fetch <- function(node, dataset, study, file = tempfile(fileext = ".gsr"),
                     timeout = NULL, home = Sys.getenv("GRAMSHARE_HOME")) {
  options <- as_options(node = node, dataset = dataset, study = study,
                        out = absolute(file), timeout = timeout)
  new_release(call_client(c("fetch", options, at_home(home))), home)
}

gs_sample <- function(release) {
  release <- as_releases(release)[[1]]
  folder <- tempfile()
  on.exit(unlink(folder, recursive = TRUE))
  call_client(c("export", release$file, as_options(dir = folder),
                at_home(release$home)))
  rows <- utils::read.csv(file.path(folder, "sample.csv"), check.names = FALSE,
                          colClasses = "character", na.strings = character(),
                          encoding = "UTF-8")
  rows[] <- Map(function(cells, column) {
    levels <- unlist(column$levels)
    if (is.null(levels)) as.numeric(cells) else factor(cells, levels)
  }, rows, release$details$columns)
  rows
}

gs_example <- function() {
  home <- file.path(tempdir(), "gramshare-example")
  sites <- c(north = "north", south = "south", west = "west")
  if (!dir.exists(home)) suppressMessages(gs_init("example", home))
  lapply(sites, function(site) {
    card <- client_file("example", paste0(site, ".json"))
    suppressMessages(gs_trust(card, home = home))
    gs_read(client_file("example", paste0(site, ".gsr")), home)
  })
}

as_releases <- function(data) {
  if (inherits(data, "gs_release")) data <- list(data)
  if (is.character(data)) data <- lapply(data, gs_read)
  if (!is.list(data) || length(data) == 0 ||
        !all(vapply(data, inherits, TRUE, "gs_release"))) {
    fail("bad-option", paste("'data' must be a release or a list of them,",
                             "from gs_read() or gs_fetch()."))
  }
  if (length(unique(field(data, "home", ""))) > 1) {
    fail("bad-option", "The releases were read in different homes. Use one.")
  }
  data
}

print.gs_release <- function(x, ...) {
  cat(x$details$text)
  invisible(x)
}
