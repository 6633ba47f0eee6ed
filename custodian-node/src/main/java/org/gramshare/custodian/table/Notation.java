package org.gramshare.custodian.table;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.custodian.source.DecimalMark;
import org.gramshare.custodian.source.Grid;
import org.gramshare.custodian.spec.ColumnSpec;

/** Reads a column's codes for missing, and its numbers with more than digits, as its spec says. */
final class Notation {
  private static final Pattern NEGATIVE = Pattern.compile("\\((.+)\\)|(.+)-");

  private final ColumnSpec spec;
  private final DecimalMark mark;
  private final Map<String, Double> recodes;
  private final double[] missingNumbers;
  private final Map<Double, Double> recodedNumbers = new HashMap<>();

  /** Takes the spec's {@code source}, which may declare the decimal mark. */
  Notation(ColumnSpec spec, Map<String, String> source) {
    this.spec = spec;
    this.mark =
        switch (source.getOrDefault("decimal", "")) {
          case "point", "." -> DecimalMark.POINT;
          case "comma", "," -> DecimalMark.COMMA;
          default -> DecimalMark.UNKNOWN;
        };
    this.recodes = spec.recodes();
    this.missingNumbers =
        spec.missingCodes().stream().mapToDouble(DecimalMark.POINT::parse).toArray();
    recodes.forEach((cell, number) -> recodedNumbers.put(DecimalMark.POINT.parse(cell), number));
    recodedNumbers.remove(Double.NaN);
  }

  boolean isMissingCode(double number) {
    for (double code : missingNumbers) {
      if (number == code) {
        return true;
      }
    }
    return false;
  }

  /** Takes a trimmed cell, and the {@link #plain} number that it spells. */
  boolean meansMissing(String text, double number) {
    return RawColumn.spellsMissing(text)
        || spec.missingCodes().contains(text)
        || isMissingCode(number);
  }

  /** The number that a source's text spells as it stands, or NaN. */
  static double plain(String text) {
    return text.contains(",") ? Double.NaN : DecimalMark.POINT.parse(text);
  }

  double recode(double number) {
    return recodedNumbers.isEmpty() ? number : recodedNumbers.getOrDefault(number, number);
  }

  /** The number that a cell which is not a plain one stands for, or NaN. */
  double parse(String cell) {
    Double recoded = recodes.get(cell);
    if (recoded != null) {
      return recoded;
    }
    String digits = cell;
    for (String sign : spec.stripped()) {
      digits = Grid.trim(digits.replace(sign, ""));
    }
    Matcher negative = NEGATIVE.matcher(digits);
    if (spec.isAccounting() && negative.matches()) {
      return -number(
          Grid.trim(Objects.requireNonNullElse(negative.group(1), negative.group(2))), cell);
    }
    return digits.equals(cell) ? Double.NaN : number(digits, cell);
  }

  /** NaN if only the decimal mark could tell, as for 1.234 kg. Dollars and pounds take a point. */
  double number(String digits, String cell) {
    DecimalMark known =
        mark != DecimalMark.UNKNOWN
            ? mark
            : cell.contains("$") || cell.contains("£") ? DecimalMark.POINT : mark;
    if (known != DecimalMark.UNKNOWN) {
      return known.parse(digits);
    }
    double point = DecimalMark.POINT.parse(digits);
    double comma = DecimalMark.COMMA.parse(digits);
    return Double.isNaN(point) ? comma : Double.isNaN(comma) || point == comma ? point : Double.NaN;
  }
}
