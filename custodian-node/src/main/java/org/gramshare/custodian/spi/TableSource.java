package org.gramshare.custodian.spi;

import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.gramshare.shared.GramshareException;

/**
 * Reads one kind of table. Plugins are asked before the built-in sources, and the first that
 * accepts a location reads it.
 *
 * <p><b>What it sees.</b> The location and the options that the steward gave, either of which may
 * hold a secret, and the raw table with its identifiers. It must not store them or send them
 * anywhere.
 *
 * <p><b>Guarantees.</b> Its cells are typed, coded and judged by the policy as those of any file
 * are. It decides nothing about what is released.
 *
 * <p><b>Threads.</b> Each reading gets a new instance, which is called from one thread. One command
 * may read the same location more than once, and expects the same table.
 *
 * <p><b>Failure.</b> Any exception ends the command, and nothing is released. Throw rather than
 * pass on a part of the table, since the node cannot tell that rows are missing.
 *
 * <pre>{@code
 * public void read(String location, Map<String, String> options, Cells cells) throws IOException {
 *   List<String> lines = Files.readAllLines(Path.of(location));
 *   cells.header(List.of(lines.get(0).split("~", -1)));
 *   for (int line = 1; line < lines.size(); line++) {
 *     String[] values = lines.get(line).split("~", -1);
 *     for (int column = 0; column < values.length; column++) {
 *       cells.text(column, values[column]);
 *     }
 *     cells.endRow(line + 1);
 *   }
 * }
 * }</pre>
 */
public interface TableSource {
  /**
   * Whether this source reads what the steward named: a path, a URL, or anything else. It is asked
   * about every location, so it should judge by the text alone, and not throw.
   */
  boolean accepts(String location);

  /**
   * Passes the whole table to {@code cells}, from one thread, before it returns.
   *
   * @param location one that {@link #accepts} took
   * @param options the entries under {@code source} in the dataset spec. The node does not check
   *     their keys.
   * @param cells where the table goes. Let what it throws pass.
   * @throws IOException if the table cannot be read. The node tells the steward, and hides the
   *     secrets of a URL.
   * @throws GramshareException to name the cause and the cure in its own words, which are shown as
   *     they are
   */
  void read(String location, Map<String, String> options, Cells cells) throws IOException;

  /**
   * Takes the header, then each row's cells followed by its end. Columns are counted from 0, in the
   * header's order, and a cell that is not given is missing. The node implements it, for one
   * thread.
   */
  interface Cells {
    /**
     * The columns' names, once, before any cell.
     *
     * @throws GramshareException if there are too many, or a name that is needed is there twice
     */
    void header(List<String> names);

    /**
     * Whether a column holds codes, such as {@code 250.1} and {@code 250.10}. A source that has
     * such a cell as text passes it to {@link #text} as it is written. Valid after {@link #header}.
     */
    default boolean keepsText(int column) {
      return false;
    }

    /**
     * Whether the table is for a private release. Then no row may change how another is read, so a
     * source must not guess from the cells what its options leave open.
     */
    default boolean forbidsGuesses() {
      return false;
    }

    /**
     * What the file calls a column in words, such as a variable label. It is shown to the steward,
     * and is not released unless the spec repeats it. Call it after {@link #header}.
     */
    default void label(int column, String label) {}

    /**
     * Says that the file marks a column as identifying, so that it is left out unless the spec
     * insists. Call it after {@link #header}, and before any cell.
     *
     * @param person whether it is the person's own id, and not a name or an address
     */
    default void identifies(int column, boolean person) {}

    /** A cell as text. A date is ISO 8601 text, and a number has a decimal point. */
    void text(int column, String value);

    /** A cell as a number. NaN is missing. */
    void number(int column, double value);

    /**
     * Ends a row. Messages use its number, which should be the one that the steward sees.
     *
     * @throws GramshareException if a cell is too long, the row has no id, or the rows cannot be
     *     kept
     */
    void endRow(long number);

    /**
     * Says which decimal mark a column's numbers were read with, where the source found that out
     * from the cells. The files of one table must then agree.
     *
     * @param mark a point or a comma
     */
    default void decimalMark(int column, char mark) {}

    /** Tells the steward how the table was read, where that took a decision. */
    void remark(String sentence);

    /**
     * Says that a column's cells, which were already passed, may have been misread and must not be
     * used. The sentence names the cause and the cure.
     *
     * @throws GramshareException by default, which refuses the whole table
     */
    default void ambiguous(int column, String sentence) {
      throw MALFORMED_TABLE.error(sentence);
    }
  }
}
