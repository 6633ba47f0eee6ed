# Sequential CART synthesis on rpart, with synthpop's settings for it.
# Usage: Rscript synthesis.R FILE COLUMNS OUT
suppressMessages({
  library(rpart)
  library(data.table)
})
args <- commandArgs(trailingOnly = TRUE)
columns <- strsplit(args[2], ",")[[1]]
real <- na.omit(as.data.frame(fread(args[1], select = columns)))
two_valued <- vapply(real, function(v) {
  is.character(v) || length(unique(v)) == 2
}, NA)
real[two_valued] <- lapply(real[two_valued], factor)
m <- min(nrow(real), 20000)
synthetic <- real[sample(nrow(real), m, replace = TRUE), 1, drop = FALSE]
for (j in 2:ncol(real)) {
  tree <- rpart(reformulate(names(real)[1:(j - 1)], names(real)[j]), real,
                minbucket = 5, cp = 1e-8)
  # Make the tree predict its own leaf numbers.
  tree$frame$yval <- seq_len(nrow(tree$frame))
  leaf <- predict(tree, synthetic, type = "vector")
  donors <- split(seq_len(nrow(real)), tree$where)
  donor <- integer(m)
  for (rows in split(seq_len(m), leaf)) {
    pool <- donors[[as.character(leaf[rows[1]])]]
    if (is.null(pool)) pool <- seq_len(nrow(real))
    donor[rows] <- pool[sample.int(length(pool), length(rows), replace = TRUE)]
  }
  synthetic[[names(real)[j]]] <- real[[j]][donor]
}
fwrite(synthetic, args[3])
