# The client's process. One serves every call, a JSON line at a time.

protocol <- 1L
session <- new.env(parent = emptyenv())

client_file <- function(...) {
  system.file("client", ..., package = "gramshare", mustWork = TRUE)
}

find_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  java <- Sys.which(paste0(if (nzchar(home)) paste0(home, "/bin/"), "java"))
  if (!nzchar(java)) {
    fail("no-java",
         "Java was not found. Install Java 17 or newer, or set JAVA_HOME.")
  }
  unname(java)
}

# The variables that the client reads. It is restarted when one changes.
client_variables <- function() {
  all <- Sys.getenv()
  read <- "^(GRAMSHARE_|JAVA_|(HTTPS|NO)_PROXY$)"
  unclass(all[grepl(read, names(all), ignore.case = TRUE)])
}

start_client <- function() {
  jars <- file.path(client_file("lib"), "*")
  arguments <- c(
    paste0("@", client_file("session.options")),
    scan(text = Sys.getenv("JAVA_OPTS"), what = "", quiet = TRUE),
    "-cp", jars, "org.gramshare.analyst.cli.AnalystCommand",
    "session", "--protocol", protocol
  )
  # In the C locale, Java reads file names as ASCII.
  plain <- Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
  session$log <- tempfile("gramshare-", fileext = ".log")
  session$process <- processx::process$new(
    find_java(), arguments,
    stdin = "|", stdout = "|", stderr = session$log, encoding = "UTF-8",
    env = if (plain) c("current", LC_ALL = "C.UTF-8"),
    windows_hide_window = TRUE
  )
  session$owner <- Sys.getpid()
  session$variables <- client_variables()
  session$unread <- character()
  session$started <- FALSE
  read_reply()
  session$started <- TRUE
}

is_running <- function() {
  identical(session$owner, Sys.getpid()) && session$process$is_alive()
}

gs_stop <- function() {
  if (is_running()) {
    # At the end of its input the client removes unfinished files, and exits.
    close(session$process$get_input_connection())
    session$process$wait(5000)
    session$process$kill()
  }
  session$owner <- NULL
  invisible()
}

read_reply <- function() {
  other <- character()
  repeat {
    while (length(session$unread) > 0) {
      line <- session$unread[1]
      session$unread <- session$unread[-1]
      if (startsWith(line, "{")) return(jsonlite::parse_json(line))
      other <- c(other, line)
    }
    if (!session$process$is_incomplete_output()) client_ended(other)
    session$process$poll_io(200)
    session$unread <- session$process$read_output_lines()
  }
}

client_ended <- function(output) {
  said <- c(output, readLines(session$log, warn = FALSE))
  said <- said[!grepl("incubator modules", said, fixed = TRUE)]
  fail("client-ended", paste(c(
    "The client ended unexpectedly. The next call starts it again.",
    if (!session$started) "It needs Java 17 or newer.", utils::tail(said, 10)
  ), collapse = "\n"))
}

write_request <- function(request) {
  line <- jsonlite::toJSON(request, digits = I(17), na = "null")
  rest <- charToRaw(enc2utf8(paste0(line, "\n")))
  while (length(rest) > 0) {
    rest <- tryCatch(session$process$write_input(rest),
                     error = function(e) client_ended(character()))
    if (length(rest) > 0) Sys.sleep(0.001)
  }
}

# Runs one command, and returns the client's last reply with its messages.
exchange <- function(request) {
  # After an interrupt the client is still at work on this request.
  finished <- FALSE
  on.exit(if (!finished) gs_stop())
  if (!is_running() || !identical(session$variables, client_variables())) {
    gs_stop()
    start_client()
  }
  write_request(request)
  messages <- list()
  while ((reply <- read_reply())$type != "done") {
    messages <- c(messages, list(reply))
  }
  finished <- TRUE
  c(reply, list(messages = messages))
}

# Further arguments are fields of the request. A quiet call signals only errors.
call_client <- function(arguments, ..., quiet = FALSE) {
  reply <- exchange(list(arguments = as.character(arguments), ...))
  for (said in reply$messages) {
    if (!quiet || said$type == "error") signal(said)
  }
  reply
}

.onUnload <- function(libpath) gs_stop()
