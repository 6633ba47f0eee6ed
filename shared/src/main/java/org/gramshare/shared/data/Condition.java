package org.gramshare.shared.data;

import java.time.LocalDateTime;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * Which rows to keep, written as for R's {@code subset}: {@code age >= 18 & ward %in% c("ICU",
 * "CCU")}. Its text may come from a stranger, so its size and depth are bounded. Immutable.
 */
@Internal
public final class Condition {
  /** R's three-valued logic. */
  public enum Answer {
    YES,
    NO,
    /** It turns on a missing value. As in R, the row is not kept. */
    UNKNOWN;

    static Answer of(boolean holds) {
      return holds ? YES : NO;
    }

    Answer negated() {
      return this == UNKNOWN ? UNKNOWN : of(this == NO);
    }
  }

  /** What a condition takes a column for. */
  public enum Use {
    /** {@code age >= 18}. */
    NUMBER,
    /** {@code ward == "ICU"}. */
    LEVEL,
    /** {@code admitted >= "2020-01-01"}. */
    DATE,
    /** {@code !withdrawn}, or {@code consent == TRUE}. */
    YES_OR_NO,
    /** {@code is.na(lactate)}. */
    PRESENCE,
    /** {@code systolic > diastolic}. */
    BESIDE_COLUMN
  }

  /**
   * One place where a column is named.
   *
   * @param value the level or the number that it is tested to equal, or not to; otherwise empty
   */
  public record Mention(String column, Use use, Optional<String> value) {}

  /**
   * The cells of one row. Each method gives nothing for a missing cell, and throws a {@link
   * GramshareException} for one that cannot be read in that way.
   */
  public interface Row {
    /** Whether the cell is missing. */
    boolean isMissing(String column);

    /** The cell as a number, or NaN. */
    double number(String column);

    /** Whether the cell is this level. */
    Optional<Boolean> hasLevel(String column, String level);

    /** The cell as a date, at midnight if it has no time. */
    Optional<LocalDateTime> moment(String column);

    /** The cell as yes or no. */
    Optional<Boolean> truth(String column);

    /**
     * Negative, zero or positive, as one cell is below, equal to or above the other.
     *
     * @param ordered whether the sign matters, which it cannot for text
     */
    OptionalInt compare(String column, String other, boolean ordered);
  }

  private final String text;
  private final Function<Row, Answer> test;
  private final List<Mention> mentions;

  Condition(String text, Function<Row, Answer> test, List<Mention> mentions) {
    this.text = text;
    this.test = test;
    this.mentions = List.copyOf(mentions);
  }

  /**
   * Reads a condition.
   *
   * @throws GramshareException if it is not well formed, or is too long or too deep
   */
  public static Condition parse(String text) {
    return new ConditionParser(text).condition();
  }

  /**
   * Whether a row meets it. It reads from left to right, and no further than it must.
   *
   * @throws GramshareException if the row cannot give a cell as it is asked to
   */
  public Answer test(Row row) {
    return test.apply(row);
  }

  /** Every place where it names a column, from left to right. */
  public List<Mention> mentions() {
    return mentions;
  }

  /** The columns that it names. */
  public Set<String> columns() {
    Set<String> columns = new LinkedHashSet<>();
    mentions.forEach(mention -> columns.add(mention.column()));
    return Collections.unmodifiableSet(columns);
  }

  /** The levels, written in quotes, that it compares a column with. */
  public List<String> levels(String column) {
    return mentions.stream()
        .filter(mention -> mention.column().equals(column) && mention.use() == Use.LEVEL)
        .flatMap(mention -> mention.value().stream())
        .distinct()
        .toList();
  }

  /** As it was written. */
  public String text() {
    return text;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Condition condition && text.equals(condition.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
