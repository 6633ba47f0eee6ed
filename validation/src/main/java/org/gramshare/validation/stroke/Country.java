package org.gramshare.validation.stroke;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The trial's countries with 400 rows or more, as {@code peers/stroke-exports.R} writes them. */
enum Country {
  UK("csv"),
  ITAL(
      "csv",
      "AGE, from: Età",
      "RSBP, from: PAS",
      "RDELAY, from: Ritardo",
      "RCONSC, from: Coscienza, recode: {vigile: F, soporoso: D, coma: U}",
      "RATRIAL, from: FA, recode: {No: N, Sì: Y}",
      "FDEAD, from: Decesso, recode: {No: N, Sì: Y}"),
  SWIT("sav"),
  POLA(
      "tsv",
      "AGE, from: wiek",
      "SEX, from: plec, recode: {K: F}",
      "RDELAY, from: opoznienie",
      "RATRIAL, from: migotanie, recode: {nie: N, tak: Y}",
      "RXASP, from: aspiryna, recode: {nie: N, tak: Y}",
      "FDEAD, from: zgon, recode: {nie: N, tak: Y}, missing-codes: [brak]"),
  NETH("dta"),
  SWED("csv"),
  AUSL("csv"),
  NORW("csv.gz", "AGE, years-between: [born, admitted], dates: dmy"),
  ARGE("xlsx"),
  SPAI(
      "zsav",
      "AGE, from: edad",
      "SEX, recode: {Mujer: F, Hombre: M}",
      "RSBP, from: tas",
      "RDELAY, from: demora",
      "RCONSC, from: conciencia, recode: {Alerta: F, Somnoliento: D, Coma: U}",
      "RATRIAL, from: fa, recode: {No: N, Sí: Y}",
      "RXASP, from: aas, recode: {No: N, Sí: Y}",
      "FDEAD, from: muerte, recode: {No: N, Sí: Y}, missing-codes: [Desconocido]"),
  NEW("dta"),
  CZEC("txt", "SEX, recode: {1: F, 2: M}");

  private final String extension;
  private final String answers;

  Country(String extension, String... columns) {
    this.extension = extension;
    this.answers =
        Stream.of(columns).map(column -> "  - {column: " + column + "}\n").collect(joining());
  }

  String node() {
    return name().toLowerCase(Locale.ROOT);
  }

  Path export(Path folder) {
    return folder.resolve(node() + "." + extension);
  }

  /** The lines that its steward adds, for what 'inspect --plan' left unmatched. */
  String answers() {
    return answers;
  }

  /** What 'inspect' needs besides the export. */
  List<Object> options(Path folder) {
    return this == AUSL
        ? List.of("--dictionary", folder.resolve("ausl-dictionary.csv"))
        : List.of();
  }
}
