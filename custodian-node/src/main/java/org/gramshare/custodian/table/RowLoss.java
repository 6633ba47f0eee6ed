package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.GramshareException.badInput;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Remedy;

/** How many rows were dropped as incomplete, and for which columns. */
final class RowLoss {
  private RowLoss() {}

  /**
   * The sentence for the steward, if any row was dropped. Refuses a loss of over half without
   * consent.
   */
  static Optional<String> account(
      long people, CodedRows.Census census, List<Coding> codings, boolean consented) {
    long dropped = people - census.kept();
    if (dropped == 0) {
      return Optional.empty();
    }
    List<Integer> worstFirst =
        IntStream.range(0, codings.size())
            .boxed()
            .filter(j -> census.missing(j) > 0)
            .sorted(Comparator.<Integer>comparingLong(census::missing).reversed())
            .toList();
    String sentence =
        "%,d of %,d rows are dropped as incomplete. Missing values: %s."
            .formatted(
                dropped,
                people,
                worstFirst.stream()
                    .map(j -> "%s %,d".formatted(codings.get(j).name(), census.missing(j)))
                    .collect(joining(", ")));
    if (census.kept() > 0 && (consented || 2 * dropped <= people)) {
      return Optional.of(sentence);
    }
    List<Remedy> remedies = new ArrayList<>();
    long atMost = worstFirst.stream().mapToLong(census::missing).sum();
    for (int j : worstFirst) {
      if (4 * atMost > people) {
        String cure =
            2 * census.missing(j) > people
                ? "release: false"
                : codings.get(j) instanceof FactorCoding ? "missing: level" : "missing: fill";
        remedies.add(Remedy.on(codings.get(j).name(), cure));
        atMost -= census.missing(j);
      }
    }
    throw badInput(
        sentence
            + " Losing over half needs 'allow-row-loss: true' in the spec. Or name fewer --columns, or end the spec with:\nremedies:\n"
            + Remedy.lines(remedies));
  }
}
