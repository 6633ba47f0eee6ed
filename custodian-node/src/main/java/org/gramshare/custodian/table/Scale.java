package org.gramshare.custodian.table;

import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Levels;

/**
 * The order of a factor's levels, from low to high. A level that has no place in it, such as
 * "unknown", is not listed.
 *
 * @param certain false if the levels merely have an order on paper, as numbered codes do
 */
public record Scale(List<String> levels, boolean certain) {
  private static final Pattern NUMBER = Pattern.compile("(?<![\\d.])-?\\d{1,9}(?:\\.\\d{1,9})?");
  private static final Pattern BELOW =
      Pattern.compile("(?i)[<≤].*|.*\\b(under|below|less|fewer|up to|younger)\\b.*");
  private static final Pattern ABOVE =
      Pattern.compile("(?i)[>≥].*|.*(\\+|\\b(over|above|more|greater|older)\\b).*");
  private static final Pattern ROMAN =
      Pattern.compile("(?i)(?:\\p{L}+ )?(0|i{1,3}|iv|vi{0,3}|ix)([a-d]?)");
  private static final List<String> NUMERALS =
      List.of("0", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix");
  private static final List<List<String>> WORDS =
      Stream.of(
              "none no absent normal minimal slight mild moderate marked severe verysevere critical",
              "none verylow low normal mid medium intermediate moderate high veryhigh",
              "verypoor poor fair good verygood excellent",
              "never rarely sometimes often usually always",
              "never former ex current",
              "well moderate poor undifferentiated",
              "underweight normal overweight obese",
              "small medium large")
          .map(words -> List.of(words.split(" ", -1)))
          .toList();

  /**
   * The order that the labels themselves show: numbers, ranges, Roman numerals or usual words. X is
   * no numeral here, because a grade or a stage X is one that could not be assessed.
   */
  static Optional<Scale> shownBy(Collection<String> all) {
    List<String> labels = all.stream().filter(label -> !Labels.meansUnknown(label)).toList();
    for (List<String> words : WORDS) {
      if (labels.stream().map(Labels::gist).allMatch(words::contains)) {
        return sorted(labels, label -> words.indexOf(Labels.gist(label)), true);
      }
    }
    if (labels.stream().allMatch(ROMAN.asMatchPredicate())) {
      return sorted(
          labels,
          label -> NUMERALS.indexOf(Labels.gist(ROMAN.matcher(label).replaceFirst("$1"))),
          true);
    }
    return labels.stream().allMatch(NUMBER.asPredicate()) ? ofNumbers(labels) : Optional.empty();
  }

  /** Ranges are certain only if they do not overlap, and no two name different units. */
  private static Optional<Scale> ofNumbers(List<String> labels) {
    List<String> order =
        labels.stream()
            .sorted(
                Comparator.<String>comparingDouble(label -> span(label).getMin())
                    .thenComparingDouble(label -> span(label).getMax())
                    .thenComparing(Levels.ORDER))
            .toList();
    boolean ranges =
        order.stream().map(Scale::span).anyMatch(span -> span.getMin() < span.getMax());
    boolean apart =
        IntStream.range(1, order.size())
            .allMatch(i -> span(order.get(i - 1)).getMax() <= span(order.get(i)).getMin());
    long units =
        order.stream()
            .map(
                label ->
                    label
                        .toLowerCase(Locale.ROOT)
                        .replaceAll(
                            "\\b(under|below|less|fewer|younger|over|above|more|greater|older|than|up|to|and|or)\\b|s\\b|\\P{L}",
                            ""))
            .filter(unit -> !unit.isEmpty())
            .distinct()
            .count();
    return Optional.of(new Scale(order, ranges && apart && units <= 1));
  }

  /** The values that a label covers, as "Under 18", "1,000-1,499" and "[70-80)" do. */
  private static DoubleSummaryStatistics span(String label) {
    DoubleSummaryStatistics span =
        NUMBER
            .matcher(
                label.replaceAll("(?<=\\d),(?=\\d{3})", "").replaceAll("(?<=\\d)\\h*-\\h*", " "))
            .results()
            .mapToDouble(number -> Double.parseDouble(number.group()))
            .summaryStatistics();
    if (BELOW.matcher(label).matches() && span.getCount() == 1) {
      span.accept(Double.NEGATIVE_INFINITY);
    } else if (ABOVE.matcher(label).matches() && span.getCount() == 1) {
      span.accept(Double.POSITIVE_INFINITY);
    }
    return span;
  }

  private static Optional<Scale> sorted(
      List<String> labels, ToDoubleFunction<String> place, boolean certain) {
    return Optional.of(
        new Scale(
            labels.stream()
                .sorted(Comparator.comparingDouble(place).thenComparing(Levels.ORDER))
                .toList(),
            certain));
  }
}
