# Writes one simulated ward in each format.
# Run it in this folder, in a UTF-8 locale.
library(haven)

ward <- data.frame(
  sex = labelled(c(1, 2, 2, NA), c(male = 1, female = 2), label = "Kön"),
  pain = labelled(c(0, 4, 10, 7), c(none = 0, worst = 10)),
  cause = labelled(c(1, 8, 9, 1), c(stroke = 1, other = 8, other = 9)),
  weight_in_kg_at_admission = c(70.25, -0.5, NA, 1e6),
  town = c("Malmö", "Zürich Höngg Süd", "", "東京"),
  born = as.Date(c("1948-05-25", "2003-05-11", NA, "1899-12-31")),
  seen = as.POSIXct("2017-02-20 11:24:08", tz = "UTC") + c(0, 0.25, NA, 86400)
)
note <- c(strrep("é", 1100), "short", "", paste0(strrep("x", 2099), "!"))

stata <- ward
stata$smoker <- labelled(
  c(0, tagged_na("a"), 1, tagged_na("z")),
  c(no = 0, yes = 1, refused = tagged_na("a"))
)
write_dta(stata, "ward-113.dta", version = 8)
write_dta(stata, "ward-115.dta", version = 12)
stata$note <- note
write_dta(stata, "ward-117.dta", version = 13)
write_dta(stata, "ward-118.dta", version = 14)
write_dta(stata, "ward-119.dta", version = 15)

spss <- ward
spss$smoker <- labelled_spss(
  c(0, 9, 1, -5), c(no = 0, yes = 1, refused = 9),
  na_values = 9, na_range = c(-Inf, -1)
)
spss$note <- note
write_sav(spss, "ward-plain.sav", compress = "none")
write_sav(spss, "ward.sav", compress = "byte")
write_sav(spss, "ward.zsav", compress = "zsav")

foreign::write.dta(
  data.frame(
    sex = factor(c("m", "f", NA)), n = c(7L, NA, -1L), x = c(NA, 1.5, 2),
    s = "ab"
  ),
  "ward-110.dta"
)
