package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Levels;

/** The cells of a measure that are not plain numbers, and the settings that would read them. */
final class Strays {
  /** A number with a limit's sign, a currency, a unit, or an accountant's minus. */
  static final Pattern DRESSED =
      Pattern.compile("[<>≤≥=~$€£¥(\" -]*\\d[\\d.,]*[\\h\\p{L}%€°/)\"+-]*");

  private static final String NUMBER = "(-?\\d*[.,]?\\d[\\d.,]*)";
  private static final Pattern LIMIT =
      Pattern.compile("(<=|>=|[<>≤≥])\\h*" + NUMBER + "|" + NUMBER + "\\h*\\+");
  private static final Pattern SIGNED =
      Pattern.compile("(\\()?-?([$€£¥]?)\\h*" + NUMBER + "\\h*([\\p{L}%€°][\\p{L}/]*)?([)-])?");

  /** More limits than this are no laboratory's, and would make a line that nobody reads. */
  private static final int MOST_RECODES = 12;

  private final RawColumn column;
  private final Map<String, Double> limits = new LinkedHashMap<>();
  private final Set<String> signs = new LinkedHashSet<>();
  private final List<String> unknowns = new ArrayList<>();
  private boolean hasUnit;
  private boolean accounting;
  private boolean ambiguous;
  private boolean unexplained;

  private Strays(RawColumn column) {
    this.column = column;
  }

  static Strays of(RawColumn column) {
    Strays strays = new Strays(column);
    column.texts().forEach(strays::explain);
    return strays;
  }

  private void explain(String cell) {
    Matcher limit = LIMIT.matcher(cell);
    Matcher signed = SIGNED.matcher(cell);
    if (cell.length() > 40) {
      unexplained = true;
    } else if (Labels.meansUnknown(cell)) {
      unknowns.add(cell);
    } else if (limit.matches()) {
      double bound = number(Objects.requireNonNullElse(limit.group(2), limit.group(3)), cell);
      limits.put(cell, beyond(Objects.toString(limit.group(1), "≥"), bound));
    } else if (signed.matches()
        && !cell.equals(signed.group(3))
        && (signed.group(1) != null) == ")".equals(signed.group(5))) {
      hasUnit |= signed.group(4) != null && Character.isLetter(signed.group(4).charAt(0));
      accounting |= signed.group(5) != null;
      Stream.of(signed.group(2), signed.group(4))
          .filter(sign -> sign != null && !sign.isEmpty())
          .forEach(signs::add);
      number(signed.group(3), cell);
    } else {
      unexplained = true;
    }
  }

  private double number(String digits, String cell) {
    double number = column.notation().number(digits, cell);
    ambiguous |= Double.isNaN(number);
    return number;
  }

  /** Half of a detection limit is the usual stand-in, and an age "over 89" is 90. */
  private double beyond(String sign, double bound) {
    if (sign.equals("<") && bound > 0) {
      return bound / 2;
    }
    return sign.equals(">") && column.numbers().whole() ? Math.floor(bound) + 1 : bound;
  }

  /**
   * The column's settings that would read every such cell. Two units have none: they need
   * converting.
   */
  Optional<String> settings() {
    // A unit on a few cells marks them as different, as 6m does among ages in years.
    boolean mixedUnits =
        signs.size() > 1 || (hasUnit && column.textCells() < column.numbers().count());
    if (unexplained || ambiguous || mixedUnits || limits.size() > MOST_RECODES) {
      return Optional.empty();
    }
    List<String> settings = new ArrayList<>();
    if (!limits.isEmpty()) {
      settings.add(
          limits.entrySet().stream()
              .map(limit -> Remedy.quote(limit.getKey()) + ": " + Levels.plain(limit.getValue()))
              .collect(joining(", ", "recode: {", "}")));
    }
    if (!signs.isEmpty()) {
      settings.add("strip: " + Remedy.list(signs));
    }
    if (accounting) {
      settings.add("accounting: true");
    }
    if (!unknowns.isEmpty()) {
      settings.add("missing-codes: " + Remedy.list(unknowns));
    }
    return Optional.of(String.join(", ", settings));
  }

  /** What the steward should weigh in those settings, or do where there are none. */
  String advice() {
    if (ambiguous) {
      return "a point or comma in them may be a decimal or thousands; set 'source: {decimal: point}' or 'source: {decimal: comma}' in the spec";
    }
    if (settings().isEmpty()) {
      return "mend them; or in the spec give each its number under 'recode', list those that mean \"not known\" under 'missing-codes', or set 'type: factor'";
    }
    return Stream.of(
            limits.isEmpty()
                ? ""
                : "a value beyond a limit is known to be low or high, so it gets a number, which you may change",
            signs.isEmpty() ? "" : "every value is taken to be in " + String.join("", signs),
            accounting ? "brackets or a trailing minus are taken for a negative number" : "",
            unknowns.isEmpty() ? "" : "words for \"not known\" are taken for missing")
        .filter(part -> !part.isEmpty())
        .collect(joining("; "));
  }

  /** {@code otherwise} are the remedies if no settings would do. */
  Obstacle obstacle(String source, List<Remedy> otherwise) {
    String problem =
        "Column %s of %s holds numbers, but also %s (%,d in all)"
            .formatted(column.title(), source, column.strays(), column.textCells());
    Optional<String> settings = settings();
    if (settings.isPresent()) {
      return new Obstacle(
          problem + ".", Remedy.on(column.name(), settings.get()).doubting(advice()));
    }
    return new Obstacle(problem + ": " + advice() + ".", otherwise);
  }
}
