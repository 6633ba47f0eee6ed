package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.text.Escapes;

/** The text of a spec that is being proposed, and the parts that every such spec has. */
final class SpecDraft {
  private final StringBuilder yaml = new StringBuilder();

  /** The columns besides the id, each with what it is taken for. */
  private final Map<RawColumn, Verdict> columns = new LinkedHashMap<>();

  private SpecDraft() {}

  /** Starts with how the source was read, and who the person is. */
  static SpecDraft of(RawTable raw, DatasetSpec spec) {
    SpecDraft draft = new SpecDraft();
    draft.start(raw, spec);
    return draft;
  }

  private void start(RawTable raw, DatasetSpec spec) {
    comment(
        "",
        "%,d rows and %,d columns. The comments hold real values: keep this file in the hospital."
            .formatted(raw.rows(), raw.columns().size()));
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
            .map(id -> People.of(raw, raw.sourceColumn(id), DatasetSpec.Keep.FIRST).surplusRows())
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

    raw.columns().stream()
        .filter(column -> !id.equals(Optional.of(column.name())))
        .forEach(column -> columns.put(column, typing.verdict(column, person)));
  }

  Map<RawColumn, Verdict> columns() {
    return Collections.unmodifiableMap(columns);
  }

  SpecDraft append(String text) {
    yaml.append(text);
    return this;
  }

  /** Ends it where remedies can be appended. */
  String finish() {
    return yaml + "remedies:  # append what 'publish --dry-run' prints\n";
  }

  void hintAtDates() {
    List<RawColumn> dates =
        columns.keySet().stream()
            .filter(column -> requireNonNull(columns.get(column)).kind() == Kind.DATE)
            .toList();
    if (dates.isEmpty()) {
      return;
    }
    comment(
        "  ",
        "Without releasing them, you can compute from %s, and select by them with 'where':"
            .formatted(Remedy.list(dates.stream().map(RawColumn::name).limit(8).toList())));
    comment("  ", "age: {years-between: [BIRTH, START]}");
    comment("  ", "stay: {days-between: [START, END]}  # or hours-between");
    comment("  ", "followup: {days-between: [START, [DEATH, LAST_SEEN]]}  # to the earliest");
    comment("  ", "died: {present: DEATH}");
  }

  static Optional<String> howToRelease(RawColumn column, Verdict verdict) {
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

  static String facts(RawColumn column, Verdict verdict) {
    NumberSummary numbers = column.numbers();
    if (verdict.kind() == Kind.MEASURE && column.tally().distinct() > 2) {
      return "%s to %s".formatted(Levels.plain(numbers.least()), Levels.plain(numbers.most()));
    }
    return counts(column.labelCounts());
  }

  /** The first few labels, each with its rows. */
  static String counts(Map<String, Long> counts) {
    return counts.entrySet().stream()
            .limit(8)
            .map(level -> "%.24s (%,d)".formatted(level.getKey(), level.getValue()))
            .collect(joining(", "))
        + (counts.size() > 8 ? " and " + (counts.size() - 8) + " more" : "");
  }

  void comment(String indent, String text) {
    yaml.append(indent).append("# ").append(Escapes.terminal(text)).append('\n');
  }
}
