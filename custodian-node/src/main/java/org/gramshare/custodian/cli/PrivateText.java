package org.gramshare.custodian.cli;

import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.custodian.noisy.NoisyRelease;
import org.gramshare.custodian.policy.Budget;
import org.gramshare.custodian.publish.Forecast;
import org.gramshare.custodian.publish.PrivateAssessment;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.TextTable;

/** What a steward is shown of private releases, and of their budget. */
final class PrivateText {
  private PrivateText() {}

  static String of(PrivateAssessment assessment) {
    String population = assessment.spending().population();
    return "Columns: %s%nGuarantee: %s, for any one person.%nBudget: this leaves %s of %s%s.%n%s"
        .formatted(
            Escapes.terminal(
                assessment.schema().columns().stream()
                    .map(Column::name)
                    .collect(Collectors.joining(", "))),
            assessment.spending().guarantee(),
            Levels.plain(assessment.budget().left(population)),
            Levels.plain(assessment.budget().limit()),
            population.isEmpty() ? "" : " for " + population,
            assessment.forecasts().stream().map(PrivateText::of).collect(Collectors.joining()));
  }

  private static String of(Forecast forecast) {
    TextTable table =
        new TextTable(
            "lrrrr",
            Stream.concat(
                    Stream.of("", "Real rows"),
                    forecast.epsilons().stream().map(epsilon -> "epsilon " + Levels.plain(epsilon)))
                .toArray(String[]::new));
    forecast
        .terms()
        .forEach(
            term ->
                table.add(
                    Stream.concat(
                            Stream.of(term.name(), cell(term.exact(), "no fit")),
                            term.noisy().stream().map(width -> cell(width, "swamped")))
                        .toArray(String[]::new)));
    return "%nForecast for %s, %s: half the width of each 95%% interval, in the median of %d trials. It is for your eyes only, since no budget covers it.%n%s%s"
        .formatted(
            Escapes.terminal(forecast.outcome()),
            forecast.family(),
            Forecast.TRIALS,
            table,
            forecast.widening().stream()
                .mapToObj(
                    "The median interval would be about %.1f times as wide as on the real rows.%n"
                        ::formatted)
                .collect(Collectors.joining()));
  }

  private static String cell(OptionalDouble width, String otherwise) {
    return width.isPresent() ? Numbers.significant(width.getAsDouble(), 2) : otherwise;
  }

  static String published(Manifest manifest) {
    return "Published %s, version %d: a noisy Gram matrix of %s by %,d columns, and %,d synthetic rows."
        .formatted(
            manifest.dataset(),
            manifest.version(),
            NoisyRelease.showsRows(manifest.moments().gram())
                ? "about %,d weighted rows".formatted(manifest.moments().n())
                : "too few rows to tell from the noise,",
            manifest.schema().width(),
            manifest.sampleRows());
  }

  static String of(Budget budget) {
    TextTable table =
        new TextTable("lrrrr", "Privacy budget", "Limit", "Spent", "Left", "Together");
    for (String population : budget.populations()) {
      table.add(
          population.isEmpty() ? "(the node)" : population,
          Levels.plain(budget.limit()),
          Levels.plain(budget.spent(population)),
          Levels.plain(budget.left(population)),
          Levels.plain(budget.together(population)));
    }
    return table
        + (budget.spendings().isEmpty()
            ? ""
            : "Together: the epsilon that those releases have as a whole, at delta = 1e-6.%n"
                .formatted());
  }
}
