# Judges the answers of `gramshare-validate roots`. For each it prints what is
# true of the table, whether the answer is right, and its distance in standard
# errors. Usage: Rscript roots.R FOLDER

tolerance <- 1e-5

# Each link's mean, its slope, and the limits of the mean.
links <- list(
  identity = list(identity, function(eta) eta^0, c(-Inf, Inf)),
  logit = list(plogis, dlogis, c(0, 1)),
  probit = list(pnorm, dnorm, c(0, 1)),
  cauchit = list(pcauchy, dcauchy, c(0, 1)),
  cloglog = list(
    function(eta) -expm1(-exp(eta)), function(eta) exp(eta - exp(eta)), c(0, 1)
  ),
  log = list(exp, exp, c(0, Inf)),
  inverse = list(
    function(eta) ifelse(eta > 0, 1 / eta, NaN), function(eta) eta^-2, c(0, Inf)
  ),
  arctan = list(atan, function(eta) 1 / (1 + eta^2), c(-pi, pi) / 2)
)

# Some d separates if x'd is <= 0 where y is at its lower limit, >= 0 where it
# is at its upper one, 0 elsewhere, and not 0 everywhere. By Stiemke's lemma
# there is none if, and only if, sum(w x) = 0 for weights w that are <= -1,
# >= 1 and free in those three kinds of row.
is_separated <- function(columns, y, limits) {
  x <- cbind(rep(1, length(y)), scale(columns))
  side <- (y >= limits[2]) - (y <= limits[1])
  if (all(side == 0)) {
    return(FALSE)
  }
  bound <- (x * side)[side != 0, , drop = FALSE]
  free <- x[side == 0, , drop = FALSE]
  weights <- t(unique(rbind(bound, free, -free)))
  status <- lpSolve::lp(
    "min", rep(1, ncol(weights)), weights, rep("=", ncol(x)), -colSums(bound),
    scale = 0
  )$status
  stopifnot(status %in% c(0, 2))
  status == 2
}

# The length of Newton's step from beta, and that of a given move, in the
# standard errors that the information and the residuals at beta give.
distances <- function(x, y, link, beta, move = 0 * beta) {
  eta <- drop(x %*% beta)
  residual <- y - link[[1]](eta)
  slope <- link[[2]](eta)
  if (!all(is.finite(c(residual, slope)))) {
    return(c(root = Inf, move = Inf))
  }
  r <- qr.R(qr(x * sqrt(slope), tol = 0))
  if (any(diag(r) == 0)) {
    return(c(root = Inf, move = Inf))
  }
  step <- backsolve(r, crossprod(x, residual), transpose = TRUE)
  dispersion <- sum(residual^2) / sum(slope)
  sqrt(c(root = sum(step^2), move = sum((r %*% move)^2)) / dispersion)
}

# glm's estimates, if it says that it converged and they do solve its equation.
glm_estimates <- function(x, y, name, link) {
  family <- switch(name,
    binomial = binomial(),
    poisson = poisson(),
    quasipoisson = quasipoisson(),
    gaussian = gaussian(),
    Gamma()
  )
  fit <- tryCatch(
    suppressWarnings(glm.fit(
      x, y,
      family = family, control = list(epsilon = 1e-13, maxit = 200)
    )),
    error = function(e) list(converged = FALSE)
  )
  solved <- fit$converged && !anyNA(fit$coefficients) &&
    distances(x, y, link, fit$coefficients)[["root"]] < tolerance
  if (solved) fit$coefficients
}

# Every number, and every level's indicator, under its coefficient's name.
named_columns <- function(covariates) {
  factors <- Filter(is.factor, covariates)
  model.matrix(~., covariates, lapply(factors, contrasts, contrasts = FALSE))
}

# The terms must separate by themselves, and none may be there for nothing.
are_to_blame <- function(terms, table, limits) {
  columns <- named_columns(table[names(table) != "y"])
  separates <- function(some) {
    is_separated(columns[, some, drop = FALSE], table$y, limits)
  }
  length(terms) > 0 && separates(terms) &&
    !any(vapply(terms, function(one) separates(setdiff(terms, one)), TRUE))
}

judge <- function(answers, folder) {
  path <- file.path(folder, paste0(answers$table[1], ".csv"))
  table <- read.csv(path, stringsAsFactors = TRUE)
  x <- model.matrix(y ~ ., table)
  link <- links[[answers$link[1]]]
  separated <- is_separated(x[, -1], table$y, link[[3]])
  expected <- if (!separated && answers$canonical[1] == "true") {
    glm_estimates(x, table$y, answers$family[1], link)
  }
  truth <- if (is.null(expected)) "root" else "glm"
  for (i in seq_len(nrow(answers))) {
    listed <- gsub("[][]", "", answers$coefficients[i])
    beta <- as.numeric(strsplit(listed, " ")[[1]])
    distance <- NaN
    if (separated) {
      truth <- "separated"
      terms <- strsplit(answers$terms[i], " ")[[1]]
      right <- are_to_blame(terms, table, link[[3]])
    } else {
      if (length(beta) > 0) {
        distance <- distances(x, table$y, link, beta)[["root"]]
        if (!is.null(expected)) {
          apart <- distances(x, table$y, link, expected, beta - expected)
          distance <- max(distance, apart[["move"]])
        }
      }
      right <- isTRUE(distance < tolerance)
    }
    cat(truth, ",", right, ",", min(distance, 1e300), "\n", sep = "")
  }
}

folder <- commandArgs(trailingOnly = TRUE)[1]
answers <- read.csv(file.path(folder, "answers.csv"), colClasses = "character")
for (one in split(answers, as.integer(answers$table))) judge(one, folder)
