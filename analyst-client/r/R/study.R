# A study: its plan, its run and its audit.

gs_plan <- function(file, out = NULL, from = NULL,
                    home = Sys.getenv("GRAMSHARE_HOME")) {
  gs_command("study", "plan", absolute(file), at_home(home),
             as_options(out = absolute(out), from = absolute(from)))
}

gs_study <- function(file, out = NULL, home = Sys.getenv("GRAMSHARE_HOME")) {
  reply <- call_client(c("study", "run", absolute(file), at_home(home),
                         as_options(out = absolute(out))))
  lapply(reply$result, new_fit)
}

gs_audit <- function(folder, home = Sys.getenv("GRAMSHARE_HOME")) {
  gs_command("study", "verify", absolute(folder), at_home(home))
}
