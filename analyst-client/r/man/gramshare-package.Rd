\name{gramshare-package}
\alias{gramshare-package}
\alias{gramshare}
\alias{gs_stop}
\alias{gs_command}
\title{Valid regression across hospitals}
\description{
Start with \code{\link{gs_init}}, fetch releases with \code{\link{gs_fetch}}, and
fit with \code{\link{gs_glm}}. \code{vignette("gramshare")} shows each step.

The work is done by Gramshare's client, in one Java process. It starts on first
use, and ends with R. An interrupt ends it too, and the next call starts another.
\code{gs_stop} ends it at once. \code{gs_command} runs any command of the
\command{gramshare} program, and prints its output.
}
\usage{
gs_stop()
gs_command(...)
}
\arguments{
\item{...}{The command's words. Paths must be absolute.}
}
\value{\code{gs_command} returns its output, invisibly.}
\section{Conditions}{
An error has the classes \code{gramshare_error} and one for its reason, such as
\code{gramshare_unknown_column}. A warning has \code{gramshare_warning} and the
like. Each holds its \code{reason} and its \code{fields}, such as
\code{fields$column}. Gramshare's manual lists them, under Errors and warnings.
The package adds the reasons \code{no-java} and \code{client-ended}.
}
\section{Environment variables}{
\env{JAVA_HOME} chooses Java, and \env{JAVA_OPTS} gives it options.
\env{GRAMSHARE_HOME} is the default home, and \env{GRAMSHARE_PASSPHRASE} opens a
protected key. \env{HTTPS_PROXY} and \env{NO_PROXY} are honoured.
}
\examples{
gs_command("--version")
tryCatch(gs_glm(died ~ weight, binomial, gs_example()$north),
         gramshare_unknown_column = function(e) e$fields$column)
}
