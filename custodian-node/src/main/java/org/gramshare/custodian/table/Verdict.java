package org.gramshare.custodian.table;

import java.util.regex.Pattern;
import org.gramshare.shared.data.Levels;

/**
 * What a raw column is. A declared type wins over a guess, but never over a cell that contradicts
 * it.
 */
enum Verdict {
  NUMBER("a number"),
  FACTOR("a factor"),
  /** A number but for some cells. It is an error, never a silent factor. */
  STRAYS("a number with cells that are not"),
  EMPTY("empty"),
  DATE("a date or a time"),
  IDENTIFIER("an identifier"),
  FREE_TEXT("free text");

  private static final int FEW_LEVELS = 40;
  private static final Pattern DATE_TEXT =
      Pattern.compile(
          "(\\d{4}[-/.]\\d{1,2}[-/.]\\d{1,2}|\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{2,4}|\\d{1,2}[-. ]{0,2}\\p{L}{3,9}[-. ]{0,2}\\d{2,4}"
              + "|\\p{L}{3,9}\\.? \\d{1,2},? \\d{4}|(19|20)\\d\\d-[01]\\d|\\d{1,2}:\\d\\d)([T :,+Z].*)?");
  private static final Pattern MONTH_TEXT = Pattern.compile("\\p{L}{3}-\\d\\d");
  private static final Pattern DRESSED_NUMBER =
      Pattern.compile("[<>≤≥=~$€£(\" ]*-?\\d[\\d.,]*[\\h\\p{L}%€/)\"]*");
  private static final Pattern ID_NAME =
      Pattern.compile(
          "(?i:(.*[_. -])?(id|mrn|ssn|uuid|nhs|pid)([_. -]?(no|num|number))?|(pat|patient|subject|record|person|stay|row)_?(id|no|num|number)|usubjid|subjid)|.*[a-z](Id|ID)");

  private final String words;

  Verdict(String words) {
    this.words = words;
  }

  static Verdict of(RawColumn column) {
    Tally tally = column.tally();
    if (column.filledCells() == 0) {
      return EMPTY;
    }
    if (column.spec().needsNumber()) {
      return column.textCells() == 0 ? NUMBER : STRAYS;
    }
    if (column.spec().needsFactor()) {
      return tally.overflowed() ? FREE_TEXT : FACTOR;
    }
    if (column.textCells() == 0) {
      return isNumberedId(column) ? IDENTIFIER : NUMBER;
    }
    boolean many = tally.distinct() > FEW_LEVELS;
    if (!many
        && column.labelCounts().keySet().stream()
            .allMatch(label -> Levels.truth(label).isPresent())) {
      return FACTOR;
    }
    boolean mostlyText = column.textCells() > column.numbers().count();
    if (mostlyText
        && (mostly(column, DATE_TEXT) || (tally.distinct() > 12 && mostly(column, MONTH_TEXT)))) {
      return DATE;
    }
    if (many && ID_NAME.matcher(column.name()).matches()) {
      return IDENTIFIER;
    }
    // Many distinct numbers beside few texts are a number however common the texts are, as '<5' can
    // be.
    if (!mostlyText
        || tally.distinct() > 2 * column.texts().size() + 10
        || (many && mostly(column, DRESSED_NUMBER))) {
      return STRAYS;
    }
    if (tally.overflowed() || (many && tally.distinct() * 5L > column.filledCells())) {
      return tally.repeats() || column.texts().get(0).contains(" ") ? FREE_TEXT : IDENTIFIER;
    }
    return FACTOR;
  }

  private static boolean isNumberedId(RawColumn column) {
    NumberSummary numbers = column.numbers();
    if (!numbers.whole() || column.tally().distinct() <= FEW_LEVELS) {
      return false;
    }
    boolean consecutive = numbers.most() - numbers.least() < 1.5 * (double) numbers.count();
    return ID_NAME.matcher(column.name()).matches()
        || (!column.tally().repeats()
            && (consecutive || hasFixedLength(numbers, 7) || column.hasLeadingZeros()));
  }

  /** Whether all are whole numbers of the same length, which is at least so many digits. */
  static boolean hasFixedLength(NumberSummary numbers, int digits) {
    return numbers.whole()
        && numbers.least() >= Math.pow(10, digits - 1)
        && Math.floor(Math.log10(numbers.least())) == Math.floor(Math.log10(numbers.most()));
  }

  private static boolean mostly(RawColumn column, Pattern pattern) {
    return column.texts().stream()
                .filter(text -> text.length() < 64 && pattern.matcher(text).matches())
                .count()
            * 2
        > column.texts().size();
  }

  boolean isUsable() {
    return this == NUMBER || this == FACTOR;
  }

  @Override
  public String toString() {
    return words;
  }
}
