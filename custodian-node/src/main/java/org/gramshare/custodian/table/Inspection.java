package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;

import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.text.Escapes;

/** Proposes a spec. What was read, and every doubt, is in its comments. */
public final class Inspection {

  /**
   * A level with fewer rows breaks the usual min-level-count. Inspecting needs no home or policy.
   */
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
   *
   * @throws GramshareException if the source cannot be read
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
    Typing typing = new Typing(spec);
    PersonSearch search = new PersonSearch(raw, spec, typing);
    BitSet surplus =
        spec.id()
            .map(
                id ->
                    People.of(raw, raw.sourceColumn(id), DatasetSpec.Keep.FIRST, new BitSet())
                        .surplusRows())
            .orElseGet(BitSet::new);
    Optional<Suspect> person = search.repeated(surplus);
    Optional<Suspect> named =
        person.filter(suspect -> suspect.standing() == Suspect.Standing.LIKELY);
    Optional<String> id =
        spec.id().or(() -> named.map(Suspect::column).or(search::uniqueId).map(RawColumn::name));
    yaml.append(
        id.map(name -> "id: " + Remedy.quote(name) + "  # names the person; never released\n")
            .orElse("# id: COLUMN  # names the person, so that repeated people are noticed\n"));
    person.ifPresent(
        suspect ->
            comment(
                "",
                "check: "
                    + (named.isEmpty()
                        ? Repetition.of(suspect, spec).problem()
                        : "'%s' repeats, and seems to name the person (%s); if it does not, take it off 'id' and give it {person: false}"
                            .formatted(suspect.column().name(), suspect.evidence()))));
    if (named.isPresent() || !surplus.isEmpty()) {
      yaml.append(
          "# keep: first  # people repeat: choose 'first' or 'last', and take away the # in front\n");
    }
    yaml.append(
        "outcomes:  # as 'died: binomial'; the sample is balanced for each. Give one that is not yes/no its 'event'\ncolumns:\n");
    raw.columns().stream()
        .filter(column -> !id.equals(Optional.of(column.name())))
        .forEach(column -> write(column, typing.verdict(column, person)));
    hintAtDates(
        raw.columns().stream()
            .filter(column -> typing.verdict(column, person).kind() == Kind.DATE)
            .toList());
    yaml.append("derived:  # as '- product: [age, sex]' or '- log: cost'\n");
    yaml.append("remedies:  # append what 'publish --dry-run' prints\n");
  }

  private void hintAtDates(List<RawColumn> dates) {
    if (dates.isEmpty()) {
      return;
    }
    comment(
        "  ",
        "Dates never leave, but you can compute from %s, and select by them with 'where':"
            .formatted(Remedy.list(dates.stream().map(RawColumn::name).limit(8).toList())));
    comment("  ", "age: {years-between: [BIRTH, START]}");
    comment("  ", "stay: {days-between: [START, END]}  # or hours-between");
    comment("  ", "followup: {days-between: [START, [DEATH, LAST_SEEN]]}  # to the earliest");
    comment("  ", "died: {present: DEATH}");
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
      comment("  ", against.get() + gaps);
      howToRelease(column, verdict).ifPresent(way -> comment("    ", way));
      if (verdict.kind() == Kind.DATE) {
        DateReader.lacking(column)
            .ifPresent(keys -> comment("    ", "to compute from it, give it " + keys));
      }
      return;
    }
    boolean factor = verdict.kind() == Kind.CATEGORY;
    boolean costly = (double) missing > FEW_MISSING * (double) rows && missing >= RARE;
    yaml.append(
            !factor ? "{type: number" : costly ? "{type: factor, missing: level" : "{type: factor")
        .append(
            column.description().isEmpty() ? "" : ", label: " + Remedy.quote(column.description()))
        .append('}');
    comment("  ", facts(column, verdict) + gaps);
    if (costly && !factor) {
      comment(
          "    ",
          "check: the %.0f%% of rows that lack it will be dropped; leave it out unless the models need it"
              .formatted(100.0 * (double) missing / (double) rows));
    }
    if (fewCodes) {
      comment(
          "    ",
          "check: it is taken for %s; as a factor it keeps its text, so it may have more levels than these"
              .formatted(found));
      return;
    }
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
            "check: %s have under %d rows; 'publish --dry-run' suggests a remedy"
                .formatted(Remedy.list(rare), RARE));
      }
    }
  }

  private static Optional<String> howToRelease(RawColumn column, Verdict verdict) {
    if (verdict.kind() == Kind.STRAYS) {
      Strays strays = Strays.of(column);
      return Optional.of(
          strays
                  .settings()
                  .map(settings -> "to release it: {" + settings + "}; ")
                  .orElse("to release it, ")
              + strays.advice());
    }
    if (verdict.kind() == Kind.AMBIGUOUS) {
      return column.ambiguity();
    }
    return verdict.kind().isUsable()
        ? Optional.empty()
        : verdict
            .overruling(column)
            .map(settings -> "to release it all the same: {" + settings + "}");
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
      return Optional.of("nearly constant: " + facts(column, verdict));
    }
    if (verdict.kind() == Kind.CATEGORY && column.tally().distinct() > Typing.FEW_LEVELS) {
      return Optional.of(
          column.tally().distinct() + " levels are too many; merge them to release it");
    }
    return 2 * missing > rows
        ? Optional.of("mostly missing: " + facts(column, verdict))
        : Optional.empty();
  }

  private static String facts(RawColumn column, Verdict verdict) {
    NumberSummary numbers = column.numbers();
    if (verdict.kind() == Kind.MEASURE && column.tally().distinct() > 2) {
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
