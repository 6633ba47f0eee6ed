package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.text.Escapes;

/** Proposes a spec. What was read, and every doubt, is in its comments. */
public final class Inspection {
  private static final int MOST_LEVELS = 40;
  private static final int RARE = 10;

  /** Up to this share of missing values, dropping the rows costs less than one more column. */
  private static final double FEW_MISSING = 0.02;

  private final long rows;
  private final StringBuilder yaml = new StringBuilder();

  private Inspection(long rows) {
    this.rows = rows;
  }

  /**
   * Reads the source as the spec's {@code source} says, and returns YAML that ends in {@code
   * remedies:}.
   */
  public static String propose(String location, DatasetSpec spec, LongConsumer progress) {
    try (RawTable raw = RawTable.read(location, spec.source(), spec, name -> true, progress)) {
      Inspection inspection = new Inspection(raw.rows());
      inspection.write(raw, spec);
      return inspection.yaml.toString();
    }
  }

  private void write(RawTable raw, DatasetSpec spec) {
    comment(
        "",
        "%,d rows and %,d columns. The comments hold real values: keep this file in the hospital."
            .formatted(rows, raw.columns().size()));
    raw.remarks().forEach(remark -> comment("", remark));
    yaml.append("version: ").append(DatasetSpec.VERSION).append('\n');
    if (!spec.source().isEmpty()) {
      yaml.append("source:\n");
      spec.source()
          .forEach((key, value) -> yaml.append("  %s: %s\n".formatted(key, Remedy.quote(value))));
    }
    Optional<String> id =
        spec.id()
            .or(
                () ->
                    raw.columns().stream()
                        .filter(
                            column ->
                                Verdict.of(column) == Verdict.IDENTIFIER
                                    && column.filledCells() == rows
                                    && !column.tally().repeats())
                        .map(RawColumn::name)
                        .findFirst());
    yaml.append(
        id.map(
                name ->
                    "id: "
                        + Remedy.quote(raw.column(name).name())
                        + "  # names the person; never released\n")
            .orElse("# id: COLUMN  # names the person, so that repeated people are noticed\n"));
    yaml.append("outcomes:  # as 'died: binomial'; the sample is balanced for each\ncolumns:\n");
    raw.columns().stream()
        .filter(column -> !id.equals(Optional.of(column.name())))
        .forEach(this::write);
    yaml.append("derived:  # as '- product: [age, sex]' or '- log: cost'\n");
    yaml.append("remedies:  # append what 'publish --dry-run' prints\n");
  }

  private void write(RawColumn column) {
    Verdict verdict = Verdict.of(column);
    long missing = rows - column.filledCells();
    String facts =
        facts(column, verdict) + (missing == 0 ? "" : "; %,d missing".formatted(missing));
    Optional<String> against = against(column, verdict, missing);
    yaml.append("  ").append(Remedy.quote(column.name())).append(": ");
    if (against.isPresent()) {
      yaml.append("{release: false}");
      comment(
          "  ",
          against.get()
              + (missing == 0 || verdict == Verdict.EMPTY
                  ? ""
                  : "; %,d missing".formatted(missing)));
      return;
    }
    boolean factor = verdict == Verdict.FACTOR;
    String handling =
        (double) missing <= FEW_MISSING * (double) rows || missing < RARE
            ? ""
            : factor ? ", missing: level" : ", missing: fill";
    yaml.append("{type: ").append(factor ? "factor" : "number").append(handling).append('}');
    comment("  ", facts);
    Doubts.about(column, verdict).forEach(doubt -> comment("    ", "check: " + doubt));
    if (factor && rows >= 10 * RARE) {
      List<String> rare =
          column.labelCounts().entrySet().stream()
              .filter(level -> level.getValue() < RARE)
              .map(Map.Entry::getKey)
              .toList();
      if (!rare.isEmpty()) {
        comment(
            "    ",
            "check: %s have under %d rows; 'publish --dry-run' suggests a merge"
                .formatted(Remedy.list(rare), RARE));
      }
    }
  }

  private Optional<String> against(RawColumn column, Verdict verdict, long missing) {
    if (verdict == Verdict.STRAYS) {
      return Optional.of(
          "numbers, but also "
              + column.strays()
              + "; list those under 'missing-codes', or set 'type: factor'");
    }
    if (!verdict.isUsable()) {
      return Optional.of(verdict.toString());
    }
    if (column.tally().distinct() == 1) {
      return Optional.of("constant");
    }
    if (rows >= 10 * RARE
        && column.tally().distinct() == 2
        && Collections.min(column.labelCounts().values()) < RARE) {
      return Optional.of("nearly constant: " + facts(column, verdict));
    }
    if (verdict == Verdict.FACTOR && column.tally().distinct() > MOST_LEVELS) {
      return Optional.of(
          column.tally().distinct() + " levels are too many; merge them to release it");
    }
    return 2 * missing > rows
        ? Optional.of("mostly missing: " + facts(column, verdict))
        : Optional.empty();
  }

  private static String facts(RawColumn column, Verdict verdict) {
    NumberSummary numbers = column.numbers();
    if (verdict == Verdict.NUMBER && column.tally().distinct() > 2) {
      return "%s to %s".formatted(Levels.plain(numbers.least()), Levels.plain(numbers.most()));
    }
    Map<String, Long> counts = column.labelCounts();
    return counts.entrySet().stream()
            .limit(8)
            .map(level -> "%.24s (%,d)".formatted(level.getKey(), level.getValue()))
            .collect(joining(", "))
        + (counts.size() > 8 ? " and " + (counts.size() - 8) + " more" : "");
  }

  private void comment(String indent, String text) {
    yaml.append(indent).append("# ").append(Escapes.terminal(text)).append('\n');
  }
}
