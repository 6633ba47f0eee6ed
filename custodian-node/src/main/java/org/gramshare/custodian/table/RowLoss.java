package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.WarningReason.ROWS_DROPPED;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.Warning;

/** How many rows were dropped as incomplete, and for which columns. */
final class RowLoss {
  private RowLoss() {}

  /**
   * The sentence for the steward, if any row was dropped. Refuses a loss of over half without
   * consent.
   */
  static Optional<String> account(
      long people, Census.Result census, List<Coding> codings, DatasetSpec spec) {
    long dropped = people - census.kept();
    if (dropped == 0) {
      return Optional.empty();
    }

    List<Integer> worstFirst = worstFirst(census, codings);
    String sentence = sentence(people, census, codings).orElseThrow();
    if (census.kept() == 0 && spec.allowsRowLoss() && spec.plan().isPresent()) {
      Obstacle.raise(List.of(new Obstacle(sentence + " No row has every column of the plan.")));
    }

    if (census.kept() == 0 || (2 * dropped > people && !spec.allowsRowLoss())) {
      Obstacle.raise(
          List.of(
              new Obstacle(
                  sentence
                      + " Losing over half needs 'allow-row-loss: true' in the spec. Or release fewer of those columns, or give them 'missing: impute'.",
                  remedies(people, worstFirst, census, codings, spec))));
    }
    return Optional.of(sentence);
  }

  /** The same sentence, with no refusal. */
  static Optional<String> sentence(long people, Census.Result census, List<Coding> codings) {
    List<Integer> worstFirst = worstFirst(census, codings);
    return people == census.kept()
        ? Optional.empty()
        : Optional.of(
            "%,d of %,d rows are dropped as incomplete.%s"
                .formatted(
                    people - census.kept(),
                    people,
                    worstFirst.isEmpty()
                        ? ""
                        : worstFirst.stream()
                            .map(j -> "%s %,d".formatted(codings.get(j).name(), census.missing(j)))
                            .collect(joining(", ", " Missing values: ", "."))));
  }

  private static List<Integer> worstFirst(Census.Result census, List<Coding> codings) {
    return IntStream.range(0, codings.size())
        .boxed()
        .filter(j -> census.missing(j) > 0)
        .sorted(Comparator.<Integer>comparingLong(census::missing).reversed())
        .toList();
  }

  /**
   * R drops only the rows that lack a model's own columns, so a large loss would surprise.
   *
   * @param cure the setting that would keep the rows, in this kind of release
   */
  static Optional<Warning> warning(long people, long kept, String cure) {
    return 10 * (people - kept) <= people
        ? Optional.empty()
        : Optional.of(
            ROWS_DROPPED
                .warning(
                    ("%.0f%% of the rows are dropped. Every model will be fitted without them, even one that does not use the"
                            + " columns they lack, and can be biased if they differ from the rest. Give those columns %s, or leave them out unless the study needs them.")
                        .formatted(100.0 * (double) (people - kept) / (double) people, cure))
                .with("rows", people - kept));
  }

  /** Enough to keep three quarters of the rows, if the columns that must stay allow it. */
  private static List<Remedy> remedies(
      long people,
      List<Integer> worstFirst,
      Census.Result census,
      List<Coding> codings,
      DatasetSpec spec) {
    List<Remedy> remedies = new ArrayList<>();
    long atMost = worstFirst.stream().mapToLong(census::missing).sum();
    for (int j : worstFirst) {
      String name = codings.get(j).name();
      boolean essential = spec.essential().contains(name);
      boolean level =
          codings.get(j) instanceof FactorCoding
              && !spec.outcomeInputs().contains(name)
              && (essential || 2 * census.missing(j) <= people);
      if (4 * atMost > people && (level || !essential)) {
        remedies.add(
            level
                ? Remedy.on(name, "missing: level")
                : Remedy.leaveOut(name).doubting("too many rows lack it"));
        atMost -= census.missing(j);
      }
    }
    return remedies;
  }
}
