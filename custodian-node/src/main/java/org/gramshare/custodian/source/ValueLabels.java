package org.gramshare.custodian.source;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gramshare.shared.data.Levels;

/** Turns the labels of codes into levels, for SPSS, Stata and REDCap alike. */
final class ValueLabels {
  private static final int MOST_LISTED = 20;

  private ValueLabels() {}

  static boolean areWanted(Map<String, String> options) {
    return !Sources.choice(options, "value-labels", "labels", "codes").equals("codes");
  }

  /** Each code's level. Codes that share a label have the code added to it, so that none merge. */
  static <C> Map<C, String> levels(
      String column, Map<C, String> labels, Function<C, String> written, Consumer<String> remarks) {
    Map<C, String> levels = new HashMap<>(labels);
    Set<String> shared = new TreeSet<>();
    // A label with its code added may be another code's label, so this goes round until none is.
    for (int round = 0; round < labels.size(); round++) {
      Map<String, Long> uses =
          levels.values().stream().collect(groupingBy(ValueLabels::asRead, counting()));
      if (uses.size() == levels.size()) {
        break;
      }
      levels.replaceAll(
          (code, label) -> {
            if (uses.getOrDefault(asRead(label), 0L) < 2) {
              return label;
            }
            shared.add("'" + Grid.trim(label) + "'");
            return "%s (%s)".formatted(Grid.trim(label), written.apply(code));
          });
    }
    if (!shared.isEmpty()) {
      remarks.accept(
          "In '%s', several codes have the label %s. They are kept apart, each with its code in brackets."
              .formatted(column, some(List.copyOf(shared))));
    }
    return levels;
  }

  /** The table reads cells without their padding, and numbers as numbers. */
  private static String asRead(String label) {
    String text = Normalizer.normalize(Grid.trim(label), Normalizer.Form.NFC);
    double number = text.contains(",") ? Double.NaN : DecimalMark.POINT.parse(text);
    return Double.isFinite(number) ? Levels.plain(number) : text;
  }

  /** Says which columns were read as their labels. */
  static void remarkOn(List<String> columns, Consumer<String> remarks) {
    if (!columns.isEmpty()) {
      remarks.accept(
          "Codes were read as their labels in: %s. 'source: {value-labels: codes}' reads the codes."
              .formatted(some(columns)));
    }
  }

  /** A list for a remark, which is cut if it is long. */
  static String some(List<String> items) {
    return items.size() <= MOST_LISTED
        ? String.join(", ", items)
        : "%s and %,d more"
            .formatted(
                String.join(", ", items.subList(0, MOST_LISTED)), items.size() - MOST_LISTED);
  }
}
