\name{gs_glm}
\alias{gs_glm}
\alias{gs_coxph}
\title{Fit a model across hospitals}
\description{
Fits a generalised linear model or a Cox model on releases, with intervals that
allow for not having the real rows. Each site gets an intercept, or a baseline
hazard, of its own. Imputed releases are combined by Rubin's rules.
}
\usage{
gs_glm(formula, family = stats::gaussian, data, subset, se = NULL,
       variance = NULL, draws = NULL, seed = NULL, level = NULL,
       common_intercept = FALSE, by_site = FALSE, by_group = FALSE,
       estimator = NULL, meta = NULL, weights, offset)
gs_coxph(formula, data, subset, ties = NULL, se = NULL, level = NULL,
         by_site = FALSE, by_group = FALSE, meta = NULL, weights)
}
\arguments{
\item{formula}{A formula of released columns. It may have \code{(1 | site)}, and
  for \code{gs_coxph} its left side is \code{Surv(time, event)}. The client reads it
  as text, so write out any numbers, such as a spline's knots.}
\item{family}{A family, its function or its name. \code{quasi} models the mean
  alone, with robust errors.}
\item{data}{A release, a list of them, or the paths of their files.}
\item{subset}{A condition on the column by which the releases were grouped.}
\item{se}{\code{"model"} or \code{"robust"}. The default is the first for logistic,
  linear and Cox regression, and otherwise the second.}
\item{variance}{How the variance due to synthesis is found: \code{"bootstrap"},
  the default, or \code{"analytic"}.}
\item{draws, seed}{The bootstrap's, by default 1000 and 1. \code{set.seed} has no effect.}
\item{level}{The confidence level, by default 0.95.}
\item{common_intercept}{Whether all sites share one intercept.}
\item{by_site}{Whether also to fit each site alone, with a meta-analysis.}
\item{by_group}{Whether also to fit each group, and test whether they differ.}
\item{estimator}{\code{"corrected"}, the default. For comparison only, there are
  \code{"unaligned"}, \code{"xty-only"} and \code{"naive"}.}
\item{meta}{How the meta-analysis estimates its variance: \code{"reml"} or \code{"dl"}.}
\item{ties}{\code{"efron"}, the default, or \code{"breslow"}.}
\item{weights}{Not supported. The error gives the nearest way.}
\item{offset}{Not supported. Write \code{offset()} in the formula.}
}
\value{A \code{\link{gs_fit}}.}
\examples{
sites <- gs_example()[c("north", "south")]
summary(gs_glm(died ~ age + sex + stage, binomial, sites))
gs_coxph(Surv(days, died) ~ age + stage, sites, subset = sex == "female")
}
