package org.gramshare.custodian.table;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.custodian.source.DecimalMark;
import org.gramshare.custodian.source.Grid;
import org.gramshare.custodian.spec.ColumnSpec;

/** Reads the numbers that a column writes with more than digits, as its spec says. */
final class Notation {
  private static final Pattern NEGATIVE = Pattern.compile("\\((.+)\\)|(.+)-");

  private final ColumnSpec spec;
  private final DecimalMark mark;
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
    spec.recodes()
        .forEach((cell, number) -> recodedNumbers.put(DecimalMark.POINT.parse(cell), number));
    recodedNumbers.remove(Double.NaN);
  }

  double recode(double number) {
    return recodedNumbers.isEmpty() ? number : recodedNumbers.getOrDefault(number, number);
  }

  /** The number that a cell which is not a plain one stands for, or NaN. */
  double parse(String cell) {
    Double recoded = spec.recodes().get(cell);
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
