\name{gs_init}
\alias{gs_init}
\alias{gs_trust}
\alias{gs_datasets}
\title{Make a home, and pin hospitals' cards}
\description{
\code{gs_init} makes your key and your card, which you send to each steward.
\code{gs_trust} pins the card that a steward sends you. Confirm its fingerprint
with them by another route. \code{gs_datasets} lists what you may fetch.
}
\usage{
gs_init(name, home = Sys.getenv("GRAMSHARE_HOME"), passphrase = FALSE)
gs_trust(card, address = NULL, replace = FALSE,
         home = Sys.getenv("GRAMSHARE_HOME"))
gs_datasets(node = NULL, home = Sys.getenv("GRAMSHARE_HOME"))
}
\arguments{
\item{name}{What stewards and their logs call you.}
\item{home}{The analyst's home. If empty, it is \file{.gramshare} in your home folder.}
\item{passphrase}{Whether to insist that \env{GRAMSHARE_PASSPHRASE} protects the key.}
\item{card}{The path of a node's card.}
\item{address}{Where the node serves, as \code{"host:port"}. Files need none.}
\item{replace}{Whether to replace a pinned card that does not endorse this one.}
\item{node}{The nodes to ask. By default, all that have an address.}
}
\value{The first two return a list with the \code{fingerprint}, invisibly.
\code{gs_datasets} returns a data frame.}
\examples{
gs_init("alice", home = tempfile())
}
