package org.gramshare.custodian.table;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The months in English, German, French, Spanish, Italian, Portuguese and Dutch. */
final class MonthNames {
  private static final List<String> NAMES =
      List.of(
          "january januar janner janvier enero gennaio janeiro januari",
          "february februar fevrier febrero febbraio fevereiro februari",
          "march marz maerz mrz mars marzo marco maart mrt",
          "april avril abril aprile",
          "may mai mayo maggio maio mei",
          "june juni juin junio giugno junho",
          "july juli juillet julio luglio julho",
          "august aout agosto augustus",
          "september septembre septiembre settembre setembro",
          "october oktober octobre octubre ottobre outubro",
          "november novembre noviembre novembro",
          "december dezember decembre diciembre dicembre dezembro");

  private static final int SHORTEST = 3;

  /** Every name and each way to cut it short. One that fits two months, as "jui" does, has 0. */
  private static final Map<String, Integer> MONTHS = new HashMap<>();

  static {
    for (int month = 1; month <= NAMES.size(); month++) {
      for (String name : NAMES.get(month - 1).split(" ", -1)) {
        for (int length = SHORTEST; length <= name.length(); length++) {
          MONTHS.merge(
              name.substring(0, length), month, (one, other) -> one.equals(other) ? one : 0);
        }
      }
    }
  }

  private MonthNames() {}

  /** From 1 to 12, or 0 if it names no month. */
  static int month(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    Integer month = MONTHS.get(lower);
    return month != null
        ? month
        : MONTHS.getOrDefault(
            Normalizer.normalize(lower, Normalizer.Form.NFD).replaceAll("\\p{M}", ""), 0);
  }
}
