# Reads a table of numbers and computes its Gram matrix.
# Usage: Rscript crossprod.R FILE
rows <- data.table::fread(commandArgs(trailingOnly = TRUE)[1])
cat(dim(crossprod(as.matrix(rows))), "\n")
