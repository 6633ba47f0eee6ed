# Writes the stroke trial's 12 largest countries as their hospitals might export
# them: each with its own names, codes, units and file format, and with every
# blank and unknown that the trial has. Only the dates and ids are simulated.
# Usage: Rscript stroke-exports.R stroke-trial.csv.gz FOLDER
arguments <- commandArgs(trailingOnly = TRUE)
trial <- read.csv(arguments[1], na.strings = "")
setwd(arguments[2])
set.seed(1)

columns <- c(
  "AGE", "SEX", "RSBP", "RCONSC", "RATRIAL", "STYPE", "RXASP", "RDELAY", "FDEAD"
)
english <- c(
  "Age", "Sex", "Systolic blood pressure", "Conscious state",
  "Atrial fibrillation", "Stroke subtype", "Aspirin allocated",
  "Delay to randomisation", "Dead at six months"
)
codes <- list(
  SEX = c("F", "M"), RCONSC = c("F", "D", "U"), RATRIAL = c("N", "Y"),
  STYPE = c("LACS", "PACS", "POCS", "TACS", "OTH"), RXASP = c("N", "Y"),
  FDEAD = c("N", "Y", "U")
)
words <- list(
  SEX = c("Female", "Male"), RCONSC = c("Fully alert", "Drowsy", "Unconscious"),
  RATRIAL = c("No", "Yes"), STYPE = c("LACS", "PACS", "POCS", "TACS", "Other"),
  RXASP = c("No", "Yes"), FDEAD = c("No", "Yes", "Unknown")
)
answers <- function(no, yes, unknown) {
  list(RATRIAL = c(no, yes), RXASP = c(no, yes), FDEAD = c(no, yes, unknown))
}

country <- function(code, spellings = list()) {
  rows <- trial[trial$COUNTRY == code, columns]
  for (name in names(spellings)) {
    rows[[name]] <- spellings[[name]][match(rows[[name]], codes[[name]])]
  }
  rows
}
numbered <- lapply(codes, seq_along)

labelled <- function(code, labels = words, titles = english) {
  rows <- country(code, numbered)
  for (name in names(labels)) {
    rows[[name]] <- haven::labelled(
      rows[[name]], setNames(numbered[[name]], labels[[name]])
    )
  }
  for (j in seq_along(titles)) attr(rows[[j]], "label") <- titles[j]
  rows
}

named <- function(rows, ...) setNames(rows, c(...))
delimited <- function(rows, file, ...) {
  write.table(rows, file, row.names = FALSE, na = "", ...)
}

delimited(trial[trial$COUNTRY == "UK", ], "uk.csv", sep = ",")

delimited(named(
  country("ITAL", c(answers("No", "S\u00ec", "Ignoto"), list(
    RCONSC = c("vigile", "soporoso", "coma")
  ))),
  "Et\u00e0", "Sesso", "PAS", "Coscienza", "FA", "Sottotipo", "Aspirina",
  "Ritardo", "Decesso"
), "ital.csv", sep = ";", fileEncoding = "windows-1252")

haven::write_sav(named(labelled("SWIT"), paste0("v", 1:9)), "swit.sav")

delimited(named(
  country("POLA", c(answers("nie", "tak", "brak"), list(SEX = c("K", "M")))),
  "wiek", "plec", "sbp", "swiadomosc", "migotanie", "typ", "aspiryna",
  "opoznienie", "zgon"
), "pola.tsv", sep = "\t", quote = FALSE)

haven::write_dta(named(
  labelled("NETH"), "leeftijd", "geslacht", "rr_syst", "bewustzijn", "af",
  "subtype", "aspirine", "uren", "overleden"
), "neth.dta")

rows <- country("SWED", answers(0, 1, 9))
rows$RSBP <- round(rows$RSBP * 0.133322, 2)
delimited(named(
  rows, "age", "sex", "rsbp_kpa", "rconsc", "ratrial", "stype", "rxasp",
  "rdelay", "fdead"
), "swed.csv", sep = ";", dec = ",")

fields <- c(
  "age", "sex", "sbp", "consc", "af", "subtype", "aspirin", "delay", "dead6m"
)
rows <- named(country("AUSL", numbered), fields)
delimited(cbind(record_id = seq_len(nrow(rows)), rows), "ausl.csv", sep = ",")
choices <- sapply(columns, function(name) {
  paste(numbered[[name]], words[[name]], sep = ", ", collapse = " | ")
})
delimited(data.frame(
  field_name = c("record_id", fields), form_name = "trial",
  field_type = c("text", ifelse(nzchar(choices), "radio", "text")),
  field_label = c("Record ID", english),
  select_choices_or_calculations = c("", choices),
  text_validation_type_or_show_slider_number = "", identifier = ""
), "ausl-dictionary.csv", sep = ",")

rows <- country("NORW", list(SEX = c("female", "male")))
admitted <- as.Date("1993-03-01") + sample(1000, nrow(rows), replace = TRUE)
born <- admitted - round(365.25 * rows$AGE) - sample(5:360, nrow(rows), TRUE)
delimited(cbind(
  pasient_id = sample(1e6, nrow(rows)) + 1e7,
  born = format(born, "%d.%m.%Y"), admitted = format(admitted, "%d.%m.%Y"),
  rows[-1]
), gzfile("norw.csv.gz"), sep = ",")

openxlsx::write.xlsx(named(country("ARGE", words), english), "arge.xlsx")

haven::write_sav(named(
  labelled("SPAI", c(answers("No", "S\u00ed", "Desconocido"), list(
    SEX = c("Mujer", "Hombre"), RCONSC = c("Alerta", "Somnoliento", "Coma"),
    STYPE = words$STYPE
  )), NULL),
  "edad", "sexo", "tas", "conciencia", "fa", "subtipo", "aas", "demora",
  "muerte"
), "spai.zsav", compress = "zsav")

haven::write_dta(
  named(country("NEW", answers(0, 1, NA)), tolower(columns)), "new.dta",
  version = 12
)

rows <- country("CZEC", c(answers(FALSE, TRUE, NA), numbered["SEX"]))
rows$RDELAY <- 60 * rows$RDELAY
names(rows)[columns == "RDELAY"] <- "RDELAY (min)"
delimited(rows, "czec.txt", sep = "|")
