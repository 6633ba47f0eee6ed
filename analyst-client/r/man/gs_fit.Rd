\name{gs_fit}
\alias{gs_fit}
\alias{predict.gs_fit}
\alias{anova.gs_fit}
\alias{plot.gs_fit}
\alias{tidy.gs_fit}
\alias{tidy}
\alias{glance}
\alias{gs_contrast}
\alias{gs_report}
\title{Work with a fitted model}
\description{
A fit answers to \code{print}, \code{summary}, \code{coef}, \code{vcov},
\code{confint}, \code{nobs}, \code{deviance}, \code{logLik}, \code{AIC}, \code{BIC},
\code{family}, \code{drop1}, \code{update}, \code{glance} and the functions below. Its \code{result} holds all
that the command line gives as JSON.

A fit can be saved. Predictions, tests and reports fit the model again, so they
need the releases' files, unchanged.
}
\usage{
\method{predict}{gs_fit}(object, newdata, type = c("link", "response"),
        interval = c("none", "confidence"), level = object$result$level, ...)
\method{anova}{gs_fit}(object, ..., test = c("Wald", "Chisq", "LRT"))
\method{plot}{gs_fit}(x, terms = unlist(x$result$effects), ...)
\method{tidy}{gs_fit}(x, conf.int = FALSE, conf.level = x$result$level,
     exponentiate = FALSE, ...)
gs_contrast(fit, contrasts)
gs_report(fit, file, plot = NULL)
}
\arguments{
\item{object, x, fit}{A fit.}
\item{newdata}{The values to predict at. If each site has its own intercept, it
  needs a column \code{site}. A row that lacks a value gives \code{NA}.}
\item{type}{The scale of the prediction.}
\item{interval}{Whether to add the columns \code{lwr} and \code{upr}.}
\item{level, conf.level}{The confidence level.}
\item{...}{For \code{predict}, \code{se.fit = TRUE}. For \code{anova}, models that
  are nested with the first. For \code{plot}, graphical parameters.}
\item{test}{The first two are Wald tests. \code{"LRT"} is \code{drop1}.}
\item{terms}{The coefficients to plot.}
\item{conf.int}{Whether to add the intervals.}
\item{exponentiate}{Whether to give ratios.}
\item{contrasts}{Sums of coefficients, such as \code{"stageIII - stageII"}.}
\item{file, plot}{Where to write the HTML report, and its forest plot as SVG.}
}
\details{
Unlike that of \code{glm}, \code{anova} tests each term given all the others, and
not in sequence. \code{confint} gives Wald intervals.

\pkg{emmeans} works on a fit. Its grid has each number at its real mean, and
\code{site} as a factor. Proportional weights are the products of each factor's
real shares, as with \code{weights = "outer"}. What needs the real rows is
refused, unless you give rows as \code{data}: \code{counterfactuals}, any
\code{cov.reduce} but the mean, and weights by cells. An offset is taken at
the grid's values, unless you give \code{offset}.
}
\value{As for \code{glm}. \code{tidy} and \code{gs_contrast} return data frames.}
\examples{
fit <- gs_glm(died ~ age + stage, binomial, gs_example()[c("north", "south")])
tidy(fit, conf.int = TRUE, exponentiate = TRUE)
predict(fit, data.frame(age = 60, stage = "II", site = "north"), "response")
anova(fit)
gs_contrast(fit, "stageIII - stageII")
plot(fit)
}
