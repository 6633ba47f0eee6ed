package org.gramshare.custodian.table;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.data.Levels;

/**
 * The one place that decides what each column is, from its name and its values together. Whatever
 * may be an identifier or a date is left out, until the spec insists. Which identifier is the
 * person's comes from {@link PersonSearch}.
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
  private static final Pattern ENGLISH_MONTH =
      Pattern.compile(
          "(?i)(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}[-./ ]{0,2}(19|20)?\\d\\d");
  private static final Pattern DIGITS = Pattern.compile(".*\\d\\d.*");

  /** P0042, 123-45-6789 or a hash: digits, and no space between words. Not 120/80. */
  private static final Pattern TOKEN = Pattern.compile("(?!\\d{1,3}/\\d{1,3}$)\\S*\\d\\S*");

  private final DatasetSpec spec;
  private final Map<RawColumn, Verdict> guesses = new HashMap<>();

  Typing(DatasetSpec spec) {
    this.spec = spec;
  }

  /**
   * A declared type wins over a guess that is not firm, but never over a cell that contradicts it.
   */
  Verdict verdict(RawColumn column, Optional<Suspect> person) {
    if (!column.isComputed() && spec.id().equals(Optional.of(column.original().name()))) {
      return Verdict.firm(Kind.PERSON, "");
    }
    if (column.isReadAsDates()) {
      return guess(column);
    }
    Verdict guess =
        person
            .filter(
                suspect ->
                    suspect.column().equals(column.original())
                        && suspect.standing() != Suspect.Standing.SYMPTOM)
            .map(suspect -> Verdict.firm(Kind.PERSON, suspect.evidence()))
            .orElseGet(() -> guess(column));
    ColumnSpec settings = column.spec();
    // A plan's type is the analyst's word, and overrules no doubt of this kind.
    boolean firm =
        guess.firm()
            || (settings.planned().isPresent()
                && (guess.kind() == Kind.IDENTIFIER || guess.kind() == Kind.DATE));
    if (guess.kind() == Kind.EMPTY || (firm && !settings.isInsistedOn())) {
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

  /**
   * What the column is by its own name and values, whatever the spec says. A new name and its
   * settings cannot undo what the source's own column is firmly taken for.
   */
  Verdict guess(RawColumn column) {
    Verdict raw = guesses.computeIfAbsent(column.original(), Typing::judge);
    return raw.firm() ? raw : guesses.computeIfAbsent(column, Typing::judge);
  }

  private static Verdict judge(RawColumn column) {
    if (column.filledCells() == 0) {
      return Verdict.plain(Kind.EMPTY);
    }
    if (column.isReadAsDates()) {
      return Verdict.firm(Kind.DATE, "the spec reads it as one");
    }
    if (column.isComputed()) {
      return column
          .disguise()
          .map(evidence -> Verdict.firm(Kind.DATE, evidence))
          .orElse(Verdict.plain(Kind.MEASURE));
    }
    return byName(column)
        .orElseGet(() -> column.textCells() == 0 ? ofNumbers(column) : ofText(column));
  }

  /** A name counts only where the values bear it out: {@code pid} may be a yes/no diagnosis. */
  private static Optional<Verdict> byName(RawColumn column) {
    if (column.isMarkedIdentifying()) {
      return Optional.of(Verdict.firm(Kind.IDENTIFIER, "as the file marks it"));
    }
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
        || (hint != NameHint.CODE && shape.isNarrowBandOfDays())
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
        && (mostly(column, DATE_TEXT)
            || mostly(column, tally.distinct() > 12 ? MONTH_TEXT : ENGLISH_MONTH))) {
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

  static boolean mostly(RawColumn column, Pattern pattern) {
    return column.texts().stream()
                .filter(text -> text.length() <= 130 && pattern.matcher(text).matches())
                .count()
            * 2
        > column.texts().size();
  }
}
