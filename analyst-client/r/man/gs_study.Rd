\name{gs_study}
\alias{gs_study}
\alias{gs_plan}
\alias{gs_audit}
\title{Plan, run and audit a study}
\description{
\code{gs_plan} signs a study file's columns and models, as the plan to send to every
steward. \code{gs_study} fetches from all sites, fits every model, and writes one
folder. \code{gs_audit} checks such a folder offline, and recomputes its results.
}
\usage{
gs_plan(file, out = NULL, from = NULL, home = Sys.getenv("GRAMSHARE_HOME"))
gs_study(file, out = NULL, home = Sys.getenv("GRAMSHARE_HOME"))
gs_audit(folder, home = Sys.getenv("GRAMSHARE_HOME"))
}
\arguments{
\item{file}{The study file, in YAML. Gramshare's manual describes it.}
\item{out}{A new file or folder. By default it is beside the study file.}
\item{from}{A release's file, whose columns fill in what the study file leaves out.}
\item{home}{The analyst's home. If empty, it is \file{.gramshare} in your home folder.}
\item{folder}{A folder that \code{gs_study} wrote.}
}
\value{\code{gs_study} returns a named list of \code{\link{gs_fit}}s. The others
print, and return their text invisibly.}
\examples{
north <- gs_example()$north
folder <- tempfile()
dir.create(folder)
file.copy(north$file, folder)
study <- file.path(folder, "cohort.yaml")
writeLines(c(
  "version: 1",
  "study: cohort",
  "sites: [{node: north, dataset: cohort, file: north.gsr}]",
  "models: [{name: main, formula: died ~ age, family: binomial}]"
), study)
gs_study(study, home = north$home)$main
gs_audit(file.path(folder, "cohort-results"))
}
