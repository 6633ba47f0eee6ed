# R's glm on the stroke trial's real rows, with an intercept for each country
# and a coefficient for each level that a country merged. It prints each
# effect's name, estimate and standard error, with tabs between.
# Usage: Rscript stroke.R stroke-trial.csv.gz FORMULA COUNTRY,... MERGE...
# A merge is written COUNTRY:COLUMN:LEVEL:LEVEL...
library(splines)
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1], na.strings = "")
rows <- rows[
  rows$COUNTRY %in% strsplit(arguments[3], ",")[[1]] &
    rows$FDEAD %in% c("N", "Y") & !is.na(rows$RATRIAL),
]
rows$FDEAD <- rows$FDEAD == "Y"
rows$RCONSC <- factor(rows$RCONSC, c("F", "D", "U"))
rows$STYPE <- factor(rows$STYPE, c("LACS", "PACS", "POCS", "TACS", "OTH"))

own <- character()
for (merge in strsplit(arguments[-(1:3)], ":")) {
  inside <- rows$COUNTRY == merge[1] & rows[[merge[2]]] %in% merge[-(1:2)]
  own <- c(own, paste0("own", length(own)))
  rows[[own[length(own)]]] <- as.numeric(inside)
  rows[inside, merge[2]] <- levels(rows[[merge[2]]])[1]
}

formula <- paste(c(arguments[2], "COUNTRY", own), collapse = " + ")
found <- coef(summary(glm(formula, binomial, droplevels(rows))))
effects <- found[!grepl("^(own|COUNTRY|.Intercept)", rownames(found)), 1:2]
write.table(effects, sep = "\t", quote = FALSE, col.names = FALSE)
