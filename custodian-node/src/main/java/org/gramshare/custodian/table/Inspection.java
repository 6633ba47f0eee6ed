package org.gramshare.custodian.table;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.plan.UsualLimits;

/** Proposes a spec. What was read, and every doubt, is in its comments. */
public final class Inspection {

  /** Inspecting needs no home or policy. */
  private static final int RARE = UsualLimits.ROWS_PER_LEVEL;

  /** Up to this share of missing values, dropping the rows costs less than one more column. */
  private static final double FEW_MISSING = 0.02;

  private final long rows;
  private final SpecDraft yaml;

  private Inspection(long rows, SpecDraft yaml) {
    this.rows = rows;
    this.yaml = yaml;
  }

  /**
   * Reads the source as the spec's {@code source} says, and returns YAML that ends in {@code
   * remedies:}.
   *
   * @throws GramshareException if the source cannot be read
   */
  public static String propose(String location, DatasetSpec spec, LongConsumer progress) {
    try (RawTable raw =
        TableRequest.read(location, spec, Wanted.ALL, TableRequest.Manner.AS_IT_IS, progress)) {
      return new Inspection(raw.rows(), SpecDraft.of(raw, spec)).write(raw);
    }
  }

  /** The pass that counts the rows which lack any of some columns. */
  private record Incomplete(List<String> columns) implements Aggregate<RawBlock, Long> {
    @Override
    public Long of(RawBlock block, long firstRow) {
      List<double[]> cells = columns.stream().map(block::cells).toList();
      return IntStream.range(0, block.rows())
          .filter(i -> cells.stream().anyMatch(column -> RawColumn.isMissing(column[i])))
          .count();
    }

    @Override
    public Long merge(Long earlier, Long later) {
      return earlier + later;
    }
  }

  /** Whether it would be released as proposed, and its missing values be no level. */
  private boolean costsRows(RawColumn column, Verdict verdict) {
    long missing = rows - column.filledCells();
    return missing > 0
        && against(column, verdict, missing).isEmpty()
        && !(verdict.kind() == Kind.CATEGORY && isCostly(missing));
  }

  private boolean isCostly(long missing) {
    return (double) missing > FEW_MISSING * (double) rows && missing >= RARE;
  }

  private String write(RawTable raw) {
    yaml.append(
        "outcomes:  # as 'died: binomial'; the sample is balanced for each. Give one that is not yes/no its 'event'\ncolumns:\n");
    long incomplete =
        raw.aggregate(
            new Incomplete(
                yaml.columns().entrySet().stream()
                    .filter(column -> costsRows(column.getKey(), column.getValue()))
                    .map(column -> column.getKey().name())
                    .toList()));
    if (10 * incomplete > rows) {
      yaml.comment(
          "  ",
          "check: %.0f%% of the rows lack some value, and will be dropped. To keep them, give each column that has missing values 'missing: impute'"
              .formatted(100.0 * (double) incomplete / (double) rows));
    }
    yaml.columns().forEach(this::write);
    yaml.hintAtDates();
    yaml.append("derived:  # as '- product: [age, sex]' or '- log: cost'\n");
    return yaml.finish();
  }

  private void write(RawColumn column, Verdict found) {
    // The spec that is proposed declares a code's type, and then its text is kept.
    boolean fewCodes = found.kind() == Kind.CODE && column.tally().distinct() <= Typing.FEW_LEVELS;
    Verdict verdict = fewCodes ? new Verdict(Kind.CATEGORY, found.evidence(), false) : found;
    long missing = rows - column.filledCells();
    String gaps =
        missing == 0 || verdict.kind() == Kind.EMPTY ? "" : "; %,d missing".formatted(missing);
    Optional<String> against = against(column, verdict, missing);
    yaml.append("  ").append(Remedy.quote(column.name())).append(": ");
    if (against.isPresent()) {
      yaml.append("{release: false}");
      yaml.comment("  ", against.get() + gaps);
      SpecDraft.howToRelease(column, verdict).ifPresent(way -> yaml.comment("    ", way));
      if (verdict.kind().isUsable() && 2 * missing > rows && column.tally().distinct() > 1) {
        yaml.comment("    ", "to release it and keep every row: {missing: impute}");
      }
      if (verdict.kind() == Kind.DATE) {
        DateReader.lacking(column)
            .ifPresent(keys -> yaml.comment("    ", "to compute from it, give it " + keys));
      }
      return;
    }
    boolean factor = verdict.kind() == Kind.CATEGORY;
    boolean costly = isCostly(missing);
    yaml.append(
            !factor ? "{type: number" : costly ? "{type: factor, missing: level" : "{type: factor")
        .append(
            column.description().isEmpty() ? "" : ", label: " + Remedy.quote(column.description()))
        .append("}");
    yaml.comment("  ", SpecDraft.facts(column, verdict) + gaps);
    if (costly && !factor) {
      yaml.comment(
          "    ",
          "check: the %.0f%% of rows that lack it will be dropped; give it 'missing: impute', or leave it out unless the models need it"
              .formatted(100.0 * (double) missing / (double) rows));
    }
    if (fewCodes) {
      yaml.comment(
          "    ",
          "check: it is taken for %s; as a factor it keeps its text, so it may have more levels than these"
              .formatted(found));
      return;
    }
    Doubts.about(column, verdict).forEach(doubt -> yaml.comment("    ", "check: " + doubt));
    if (factor && rows >= 10 * RARE) {
      List<String> rare =
          column.labelCounts().entrySet().stream()
              .filter(level -> level.getValue() < RARE)
              .map(Map.Entry::getKey)
              .toList();
      if (!rare.isEmpty()) {
        yaml.comment(
            "    ",
            "check: %s have under %d rows; 'publish --dry-run' suggests a remedy"
                .formatted(Remedy.list(rare), RARE));
      }
    }
  }

  private Optional<String> against(RawColumn column, Verdict verdict, long missing) {
    if (verdict.kind() == Kind.STRAYS) {
      return Optional.of("numbers, but also " + column.strays());
    }
    if (!verdict.kind().isUsable()) {
      return Optional.of(verdict.toString());
    }
    if (column.tally().distinct() == 1) {
      return Optional.of("constant");
    }
    if (rows >= 10 * RARE
        && column.tally().distinct() == 2
        && Collections.min(column.labelCounts().values()) < RARE) {
      return Optional.of("nearly constant: " + SpecDraft.facts(column, verdict));
    }
    if (verdict.kind() == Kind.CATEGORY && column.tally().distinct() > Typing.FEW_LEVELS) {
      return Optional.of(
          column.tally().distinct() + " levels are too many; merge them to release it");
    }
    return 2 * missing > rows
        ? Optional.of("mostly missing: " + SpecDraft.facts(column, verdict))
        : Optional.empty();
  }
}
