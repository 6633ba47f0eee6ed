\name{gs_read}
\alias{gs_read}
\alias{gs_fetch}
\alias{gs_verify}
\alias{gs_sample}
\alias{gs_example}
\alias{print.gs_release}
\title{Fetch, read and verify releases}
\description{
\code{gs_fetch} fetches a release from a node, and \code{gs_read} reads one from
a file. Both verify it against the pinned cards, and so does every fit.
\code{gs_verify} prints what the signatures prove.

\code{gs_sample} gives the synthetic rows. They are good for plots and for testing
code, but a regression on them alone is not valid.

\code{gs_example} gives three releases of simulated tables. North and south are in
groups by sex. West has imputed values.
}
\usage{
gs_read(file, home = Sys.getenv("GRAMSHARE_HOME"))
gs_fetch(node, dataset, study, file = tempfile(fileext = ".gsr"),
         timeout = NULL, home = Sys.getenv("GRAMSHARE_HOME"))
gs_verify(file, home = Sys.getenv("GRAMSHARE_HOME"))
gs_sample(release)
gs_example()
}
\arguments{
\item{file}{A \file{.gsr} file. Give \code{gs_fetch} one, to keep the release after R ends.}
\item{home}{The analyst's home. If empty, it is \file{.gramshare} in your home folder.}
\item{node, dataset, study}{The names in your grant.}
\item{timeout}{The whole seconds allowed, by default 600.}
\item{release}{A release.}
}
\value{A release is a list with its \code{file}, \code{id}, \code{node},
\code{dataset} and \code{columns}, and its numbers of real rows \code{n} and of
synthetic rows \code{m}.}
\examples{
north <- gs_example()$north
north
head(gs_sample(north))
}
