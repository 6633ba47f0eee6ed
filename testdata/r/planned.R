# Writes planned.json: R's fits of the terms that a plan can derive, and of
# levels that some sites merged, on the simulated rows of ../cases.
# Usage, from this folder: Rscript planned.R
library(splines)
sites <- lapply(sprintf("../cases/site%d-real.csv", 1:3), read.csv)
rows <- do.call(rbind, sites)
rows$site <- factor(rep(1:3, sapply(sites, nrow)))
rows$grade <- letters[findInterval(rows$score, c(-1, 0, 1)) + 1]
exact <- glm.control(epsilon = 1e-14, maxit = 100)

# `merges` gives each site's merged levels of one factor. Their rows count in
# the first level, and get an indicator of that site's own.
answer <- function(formula, merges = list(), own = "", in_r = formula) {
  for (i in seq_along(merges)) {
    column <- merges[[i]]$column
    inside <- rows$site == merges[[i]]$site &
      rows[[column]] %in% merges[[i]]$members
    rows[[paste0("own", i)]] <- as.numeric(inside)
    if (nzchar(own)) rows[inside, column] <- min(rows[[column]])
  }
  whole <- paste(in_r, "+ site", if (nzchar(own)) paste("+", own))
  first <- glm(whole, binomial, rows, control = exact)
  found <- coef(summary(update(first, start = coef(first))))
  found <- found[!grepl("own|site", rownames(found)), ]
  list(
    formula = formula, merges = merges, terms = rownames(found),
    estimates = found[, 1], errors = found[, 2]
  )
}

merge_at <- function(site, column, ...) {
  list(site = site, column = column, members = c(...))
}
late <- lapply(1:3, merge_at, "stage", "II", "III")

answers <- list(
  answer("died ~ age * sex + log(cost) * stage"),
  answer("died ~ poly(age, 3) + sex"),
  answer("died ~ poly(age, 2, raw = TRUE) * sex"),
  answer("died ~ ns(age, knots = 60, Boundary.knots = c(40, 80))"),
  answer("died ~ ns(age, knots = c(50, 65), Boundary.knots = c(35, 85)) * sex"),
  answer("died ~ ns(age, knots = seq(45, 75, 10), Boundary.knots = c(20, 99))"),
  answer("died ~ cut(age, c(-Inf, 50, 65.25, Inf)) * sex"),
  answer("died ~ cut(age, c(0, 60, 70, 1000), right = FALSE) + I(cost > 2)"),
  answer("died ~ cut(age, c(18, 60, 110), c(\"young\", \"old\"), TRUE)"),
  answer("died ~ age:sex:stage"),
  answer("died ~ age + stage", late[2], "own1"),
  answer("died ~ age + grade", list(
    merge_at(1, "grade", "c", "d"), merge_at(2, "grade", "c", "d")
  ), "own1 + own2"),
  answer(
    "died ~ age * stage", list(merge_at(2, "stage", "I", "II")), "own1 * age"
  ),
  answer("died ~ age + grade", list(
    merge_at(2, "grade", "a", "b"), merge_at(2, "grade", "c", "d")
  ), "own1"),
  answer("died ~ age + I(stage != \"I\")", late[2]),
  answer("died ~ age + stage", late, in_r = "died ~ age + I(stage != \"I\")")
)
jsonlite::write_json(answers, "planned.json", auto_unbox = TRUE, digits = NA)
