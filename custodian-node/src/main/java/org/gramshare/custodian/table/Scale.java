package org.gramshare.custodian.table;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gramshare.shared.data.Levels;

/**
 * The order of a factor's levels, from low to high. A level that has no place in it, such as
 * "unknown", is not listed.
 *
 * @param certain false if the levels merely have an order on paper, as numbered codes do
 */
public record Scale(List<String> levels, boolean certain) {
  private static final Pattern NUMBERED =
      Pattern.compile("(\\D*?)(-?\\d{1,9}(?:\\.\\d{1,9})?)(.*)");
  private static final Pattern ROMAN =
      Pattern.compile("(?i)(?:\\p{L}+ )?(0|i{1,3}|iv|vi{0,3}|ix|x)([a-d]?)");
  private static final List<String> NUMERALS =
      List.of("0", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x");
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

  /** The order that the labels themselves show: numbers, ranges, Roman numerals or usual words. */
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
    if (labels.stream().allMatch(NUMBERED.asMatchPredicate())) {
      boolean ranges =
          labels.stream()
              .anyMatch(label -> label.matches("[<>≤≥].*|.*\\d\\h*(\\+|(-|–|to)\\h*\\d.*)"));
      return sorted(labels, Scale::start, ranges);
    }
    return Optional.empty();
  }

  /** "&lt;20" comes before "20-50", and "&gt;50" after "50". */
  private static double start(String label) {
    double number = Double.parseDouble(NUMBERED.matcher(label).replaceFirst("$2"));
    return label.matches("[<≤].*")
        ? Math.nextDown(number)
        : label.startsWith(">") ? Math.nextUp(number) : number;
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
