package org.gramshare.custodian.table;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.data.Levels;

/**
 * The one place that decides what each column is, from its name and its values together. Whatever
 * may be an identifier or a date is left out, until the spec insists.
 */
final class Typing {
  /** The most levels that pass for a category with no further look. */
  static final int FEW_LEVELS = 40;

  private static final Pattern DATE_TEXT =
      Pattern.compile(
          "(\\d{4}[-/.]\\d{1,2}[-/.]\\d{1,2}|\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{2,4}|\\d{1,2}[-. ]{0,2}\\p{L}{3,9}[-. ]{0,2}\\d{2,4}"
              + "|\\p{L}{3,9}\\.? \\d{1,2},? \\d{4}|(19|20)\\d\\d[-/][01]\\d|[01]?\\d/(19|20)\\d\\d|\\d{1,2}:\\d\\d)([T :,+Z].*)?"
              + "|-?P(-?\\d+[YMWD])*(T(-?[\\d.]+[HMS])+)?(?<!P)");
  private static final Pattern MONTH_TEXT =
      Pattern.compile("\\p{L}{3}-\\d\\d|\\p{L}{3,9}[-. ]{0,2}(19|20)\\d\\d");
  private static final Pattern DIGITS = Pattern.compile(".*\\d\\d.*");

  /** P0042, 123-45-6789 or a hash: digits, and no space between words. */
  private static final Pattern TOKEN = Pattern.compile("\\S*\\d\\S*");

  /** Longer than a diagnosis code, which repeats among different people. */
  private static final Pattern LONG_TOKEN = Pattern.compile("[^.\\s]{6,}");

  private final RawTable raw;
  private final DatasetSpec spec;
  private final Map<String, Verdict> guesses = new HashMap<>();

  /** A column that more than one row may share because they are one person's. */
  record Suspect(RawColumn column, String evidence, People people) {}

  Typing(RawTable raw, DatasetSpec spec) {
    this.raw = raw;
    this.spec = spec;
  }

  /**
   * A declared type wins over a guess that is not firm, but never over a cell that contradicts it.
   */
  Verdict verdict(RawColumn column, Optional<Suspect> person) {
    if (isDeclaredId(column)) {
      return Verdict.firm(Kind.PERSON, "");
    }
    Verdict guess =
        person
            .filter(suspect -> suspect.column().equals(column) && canBeId(column))
            .map(suspect -> Verdict.firm(Kind.PERSON, suspect.evidence()))
            .orElseGet(() -> guess(column));
    ColumnSpec settings = column.spec();
    if (guess.kind() == Kind.EMPTY || (guess.firm() && !settings.isInsistedOn())) {
      return guess;
    }
    if (column.ambiguity().isPresent()) {
      return Verdict.plain(Kind.AMBIGUOUS);
    }
    if (settings.needsNumber()) {
      return Verdict.plain(column.textCells() == 0 ? Kind.MEASURE : Kind.STRAYS);
    }
    if (settings.needsFactor()) {
      return Verdict.plain(column.tally().overflowed() ? Kind.FREE_TEXT : Kind.CATEGORY);
    }
    return guess;
  }

  private Verdict guess(RawColumn column) {
    return guesses.computeIfAbsent(
        column.name(),
        unused ->
            column.filledCells() == 0
                ? Verdict.plain(Kind.EMPTY)
                : byName(column)
                    .orElseGet(() -> column.textCells() == 0 ? ofNumbers(column) : ofText(column)));
  }

  /** A name counts only where the values bear it out: {@code pid} may be a yes/no diagnosis. */
  private static Optional<Verdict> byName(RawColumn column) {
    int distinct = column.tally().distinct();
    boolean numbers = column.textCells() == 0;
    boolean labels = !numbers || column.numbers().whole();
    boolean many = distinct > FEW_LEVELS;
    boolean identifies =
        switch (column.hint()) {
          case PERSON ->
              distinct > 4
                  && (labels || many)
                  && (numbers || distinct > 10 || mostly(column, TOKEN));
          case CONTACT -> distinct > 4;
          case ANY_ID ->
              labels && (many || (distinct > 10 && column.name().equalsIgnoreCase("id")));
          case EVENT -> labels && many;
          default -> false;
        };
    if (identifies) {
      return Optional.of(Verdict.firm(Kind.IDENTIFIER, "by its name"));
    }
    if (column.hint() == NameHint.GROUP && labels && many) {
      return Optional.of(new Verdict(Kind.IDENTIFIER, "by its name", numbers));
    }
    if (column.hint() == NameHint.DATE && distinct > 2) {
      if (numbers
          ? Math.max(column.numbers().most(), -column.numbers().least()) >= 1_000
          : mostly(column, DIGITS)) {
        return Optional.of(new Verdict(Kind.DATE, numbers ? "held as a number" : "", numbers));
      }
    }
    return Optional.empty();
  }

  private static Verdict ofNumbers(RawColumn column) {
    NumberShape shape = new NumberShape(column);
    NameHint hint = column.hint();
    if (shape.spellsDates()
        || (hint != NameHint.MEASURE && hint != NameHint.CODE && shape.countsTime())) {
      return Verdict.firm(Kind.DATE, "by the size of its numbers");
    }
    if (shape.isSerial()) {
      return new Verdict(Kind.IDENTIFIER, "no number repeats", false);
    }
    boolean code = hint == NameHint.CODE || hint == NameHint.GROUP || hint == NameHint.ANY_ID;
    if (hint != NameHint.MEASURE
        && shape.isLong()
        && !(code && column.tally().distinct() <= FEW_LEVELS)) {
      return Verdict.firm(Kind.IDENTIFIER, "by its long whole numbers");
    }
    return code && column.tally().distinct() > 2
        ? ofCodes(column, "by its name")
        : Verdict.plain(Kind.MEASURE);
  }

  /** Codes with decimals were read as numbers, so 250.1 and 250.10 can no longer be told apart. */
  private static Verdict ofCodes(RawColumn column, String evidence) {
    boolean levels = column.numbers().whole() && column.tally().distinct() <= FEW_LEVELS;
    return new Verdict(levels ? Kind.CATEGORY : Kind.CODE, evidence, false);
  }

  private static Verdict ofText(RawColumn column) {
    Tally tally = column.tally();
    boolean many = tally.distinct() > FEW_LEVELS;
    if (!many
        && column.labelCounts().keySet().stream()
            .allMatch(label -> Levels.truth(label).isPresent())) {
      return Verdict.plain(Kind.CATEGORY);
    }
    boolean mostlyText = column.textCells() > column.numbers().count();
    if (mostlyText
        && (mostly(column, DATE_TEXT) || (tally.distinct() > 12 && mostly(column, MONTH_TEXT)))) {
      return Verdict.plain(Kind.DATE);
    }
    if (column.hint() == NameHint.CODE && (many || column.numbers().count() > 0)) {
      return ofCodes(column, "by its name");
    }
    if (column.hasLeadingZeros()) {
      return many
          ? new Verdict(Kind.IDENTIFIER, "by its leading zeros", false)
          : ofCodes(column, "by its leading zeros");
    }
    // Many distinct numbers beside few texts are a number however common the texts are, as '<5' can
    // be.
    if (!mostlyText
        || tally.distinct() > 2 * column.texts().size() + 10
        || (many && mostly(column, Strays.DRESSED))) {
      return column.numbers().count() > 0 && !tally.overflowed() && hidesLongNumbers(column)
          ? Verdict.firm(Kind.IDENTIFIER, "by its long whole numbers")
          : Verdict.plain(Kind.STRAYS);
    }
    boolean tokens = many && mostly(column, TOKEN);
    if (tokens || tally.overflowed() || (many && tally.distinct() * 5L > column.filledCells())) {
      boolean words = tally.repeats() || column.texts().get(0).contains(" ");
      return Verdict.plain(tokens || !words ? Kind.IDENTIFIER : Kind.FREE_TEXT);
    }
    return column.numbers().whole()
        ? Verdict.plain(Kind.CATEGORY)
        : ofCodes(column, "with decimals");
  }

  private static boolean hidesLongNumbers(RawColumn column) {
    return column.hint() != NameHint.MEASURE && new NumberShape(column).isLong();
  }

  private static boolean mostly(RawColumn column, Pattern pattern) {
    return column.texts().stream()
                .filter(text -> text.length() <= 130 && pattern.matcher(text).matches())
                .count()
            * 2
        > column.texts().size();
  }

  /**
   * Whether a column must be read to the end, though it is not released, to see if people repeat.
   * It is asked after the first rows.
   */
  boolean mayNamePeople(RawColumn column) {
    return column.hint().namesPeople() || isUnnamedIdentifier(column) || echo(column).isPresent();
  }

  /**
   * The column that shows people to have several rows, among the rows that the declared id leaves.
   * The person is the identifier that repeats: by name if a name says so, and otherwise by values.
   */
  Optional<Suspect> repeatedPerson(BitSet surplus) {
    Optional<NameHint> declared = spec.id().map(NameHint::of);
    // Once the id is known to be the person's, any other column that repeats is some group's.
    boolean settled =
        declared.equals(Optional.of(NameHint.PERSON))
            || (!surplus.isEmpty() && !declared.equals(Optional.of(NameHint.EVENT)));
    List<RawColumn> candidates =
        raw.columns().stream()
            .filter(
                column ->
                    raw.isReadWhole(column) && !isDeclaredId(column) && column.spec().mayBePerson())
            .toList();
    Optional<Suspect> named =
        candidates.stream()
            .filter(
                column -> settled ? column.hint() == NameHint.PERSON : column.hint().namesPeople())
            .filter(column -> guess(column).kind() == Kind.IDENTIFIER)
            .sorted(Comparator.comparing(RawColumn::hint))
            .map(column -> suspect(column, "by its name", surplus))
            .filter(suspect -> suspect.people().repeated() > 0)
            .findFirst();
    return named.isPresent() || settled ? named : repeatedByValues(candidates, surplus);
  }

  private Optional<Suspect> repeatedByValues(List<RawColumn> candidates, BitSet surplus) {
    Stream<Suspect> identifiers =
        candidates.stream()
            .filter(this::isUnnamedIdentifier)
            .filter(
                column ->
                    !column.tally().repeats()
                        || column.numbers().mean() >= 1e5
                        || mostly(column, LONG_TOKEN))
            .map(column -> suspect(column, "it is an identifier that repeats", surplus))
            .filter(
                suspect ->
                    suspect.people().surplusRows().cardinality() * 10L
                        >= suspect.column().filledCells());
    Stream<Suspect> echoes =
        candidates.stream()
            .flatMap(column -> echo(column).stream())
            .sorted(
                Comparator.<Echo, Boolean>comparing(echo -> !canBeId(echo.key()))
                    .thenComparing(echo -> !isUnnamedIdentifier(echo.key()))
                    .thenComparing(echo -> -echo.distinct()))
            .map(echo -> suspect(echo.key(), echo.evidence(), surplus))
            .filter(suspect -> suspect.people().repeated() > 0);
    return echoes.findFirst().or(identifiers::findFirst);
  }

  /**
   * A measure with decimals is no id, but can show that people repeat in a table that has none.
   * Rows that share a BMI also share a height and a weight, so its repeats must be next to each
   * other, or be whole rows.
   */
  private Optional<Echo> echo(RawColumn column) {
    NameHint hint = column.hint();
    if (column.tally().distinct() <= FEW_LEVELS
        || (hint != NameHint.NONE && hint != NameHint.MEASURE)
        || (column.textCells() > 0 && guess(column).kind() != Kind.IDENTIFIER)
        || (!canBeId(column)
            && spec.id().map(NameHint::of).filter(id -> id != NameHint.EVENT).isPresent())) {
      return Optional.empty();
    }
    return Optional.of(Echo.of(column, raw.columns()))
        .filter(Echo::isHeard)
        .filter(
            echo ->
                canBeId(column)
                    || echo.adjacent()
                    || echo.followers().size() > Math.max(3, 0.7 * raw.columns().size()));
  }

  private Suspect suspect(RawColumn column, String evidence, BitSet surplus) {
    return new Suspect(
        column, evidence, People.of(raw, column.name(), DatasetSpec.Keep.FIRST, surplus));
  }

  /** The identifier to propose as the id of a table in which nobody repeats. */
  Optional<RawColumn> uniqueId() {
    return raw.columns().stream()
        .filter(column -> column.hint().namesPeople() || column.hint() == NameHint.NONE)
        .filter(
            column ->
                guess(column).kind() == Kind.IDENTIFIER
                    && column.filledCells() == raw.rows()
                    && !column.tally().repeats())
        .min(Comparator.comparing(RawColumn::hint));
  }

  static boolean canBeId(RawColumn column) {
    return column.hint().namesPeople()
        || (column.numbers().whole() && column.hint() != NameHint.MEASURE);
  }

  private boolean isUnnamedIdentifier(RawColumn column) {
    return column.hint() == NameHint.NONE && guess(column).kind() == Kind.IDENTIFIER;
  }

  private boolean isDeclaredId(RawColumn column) {
    return spec.id().equals(Optional.of(column.name()));
  }
}
