package org.gramshare.shared.data;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.List;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * One thing that a dataset's spec did to the table. It applies to the moments and the sample alike.
 * Rules and warnings read these values, so a sentence can be reworded freely.
 */
@Internal
public sealed interface Change {
  /** The column that was changed. It is empty for a change of the rows. */
  default String column() {
    return "";
  }

  /** In words. Version 0.1 shows a change beside a fit only if it starts with "COLUMN: ". */
  String sentence();

  /** Values below a bound were set to it. */
  record BottomCoded(String column, double bound) implements Change {
    /**
     * Checks that the bound is finite.
     *
     * @throws GramshareException if it is not
     */
    public BottomCoded {
      bound = comparable(bound);
    }

    @Override
    public String sentence() {
      return "%s: values below %s were raised to it.".formatted(column, Levels.plain(bound));
    }
  }

  /** Values above a bound were set to it. */
  record TopCoded(String column, double bound) implements Change {
    /**
     * Checks that the bound is finite.
     *
     * @throws GramshareException if it is not
     */
    public TopCoded {
      bound = comparable(bound);
    }

    @Override
    public String sentence() {
      return "%s: values above %s were lowered to it.".formatted(column, Levels.plain(bound));
    }
  }

  /** Missing numbers were set to one value. */
  record Filled(String column, double value) implements Change {
    /** Ends the name of the column that marks the filled rows. */
    public static final String FLAG_SUFFIX = "_missing";

    /**
     * Checks that the value is finite.
     *
     * @throws GramshareException if it is not
     */
    public Filled {
      value = comparable(value);
    }

    /** The name of the column that marks the rows in which another was filled. */
    public static String flagOf(String column) {
      return column + FLAG_SUFFIX;
    }

    @Override
    public String sentence() {
      return "%s: missing values were filled with %s.".formatted(column, Levels.plain(value));
    }
  }

  /**
   * Missing values were drawn from a model of the other columns.
   *
   * @param share of the rows, rounded up to a twentieth
   */
  record Imputed(String column, double share) implements Change {
    /**
     * With no more of the rows imputed only once, a 95% interval still covers about 94% of the
     * time.
     */
    public static final double FEW = 0.05;

    /**
     * Checks the share.
     *
     * @throws GramshareException unless it is above 0, and at most 1
     */
    public Imputed {
      if (!(share > 0 && share <= 1)) {
        throw INVALID_DATA.error("The share of values that were imputed is not a share.");
      }
    }

    @Override
    public String sentence() {
      return "%s: missing values were imputed, in up to %d%% of the rows."
          .formatted(column, Math.round(100 * share));
    }
  }

  /** Cells of text were read as these numbers. The text is not released. */
  record Recoded(String column, List<Double> values) implements Change {
    /**
     * Sorts the values, and keeps each once.
     *
     * @throws GramshareException if one is not finite
     */
    public Recoded {
      values = values.stream().map(Change::comparable).sorted().distinct().toList();
    }

    @Override
    public String sentence() {
      return "%s: some cells, such as those beyond a limit, were recoded as %s."
          .formatted(column, values.stream().map(Levels::plain).collect(joining(", ")));
    }
  }

  /** Some codes were read as missing. The codes are not released. */
  record MissingCodesRead(String column) implements Change {
    @Override
    public String sentence() {
      return column + ": the spec's codes for missing were read as missing.";
    }
  }

  /** A factor's missing values became a level. */
  record MissingAsLevel(String column, String level) implements Change {
    @Override
    public String sentence() {
      return "%s: missing values are the level %s.".formatted(column, level);
    }
  }

  /**
   * A level was made of several.
   *
   * @param members under a plan, whose levels are public, the plan's levels that it holds.
   *     Otherwise none: that a rare one exists is a disclosure
   */
  record Merged(String column, String level, List<String> members) implements Change {
    /** Copies the list. */
    public Merged {
      members = List.copyOf(members);
    }

    /** A merge whose members are not named. */
    public Merged(String column, String level) {
      this(column, level, List.of());
    }

    @Override
    public String sentence() {
      return members.isEmpty()
          ? "%s: the level '%s' was made by merging.".formatted(column, level)
          : "%s: the levels %s were merged as '%s'."
              .formatted(column, String.join(", ", members), level);
    }
  }

  /**
   * Values were brought to another unit: multiplied by {@code scale}, and then {@code shift} added.
   */
  record Converted(String column, double scale, double shift) implements Change {
    /**
     * Checks that both are finite.
     *
     * @throws GramshareException if one is not
     */
    public Converted {
      scale = comparable(scale);
      shift = comparable(shift);
    }

    @Override
    public String sentence() {
      return "%s: values were converted from another unit, as %s x%s."
          .formatted(
              column,
              Levels.plain(scale),
              shift == 0 ? "" : (shift < 0 ? " - " : " + ") + Levels.plain(Math.abs(shift)));
    }
  }

  /** The column was computed from dates, which are not released. */
  record ComputedFromDates(String column) implements Change {
    @Override
    public String sentence() {
      return column + ": values were computed from dates.";
    }
  }

  /**
   * Only the rows that meet the steward's condition were kept. It may hold real values, so it is
   * not released.
   */
  record RowsSelected() implements Change {
    @Override
    public String sentence() {
      return "Only the rows that meet a condition of the steward's were kept.";
    }
  }

  /** Of each person's rows only one was kept: the first, or else the last. */
  record OneRowKept(boolean first) implements Change {
    @Override
    public String sentence() {
      return "Only each person's " + (first ? "first" : "last") + " row was kept.";
    }
  }

  /** Rows with a missing value were left out. */
  record IncompleteRowsDropped() implements Change {
    @Override
    public String sentence() {
      return "Incomplete rows were dropped.";
    }
  }

  /** A change that this version does not know, in the words of the one that made it. */
  record Other(String column, String sentence) implements Change {}

  /** A record tells −0 from 0, and a stored sentence does not. */
  private static double comparable(double value) {
    if (!Double.isFinite(value)) {
      throw INVALID_DATA.error("A bound, a fill or a recoded value is not a finite number.");
    }
    return value + 0.0;
  }
}
