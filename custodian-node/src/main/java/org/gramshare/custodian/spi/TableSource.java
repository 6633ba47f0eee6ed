package org.gramshare.custodian.spi;

import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Reads one kind of table. Plugins are asked before the built-in sources. */
public interface TableSource {
  /** Whether this source reads what the steward named: a path, a URL, or anything else. */
  boolean accepts(String location);

  /**
   * Passes the whole table to {@code cells}, from one thread.
   *
   * @param options the entries under {@code source} in the dataset spec
   */
  void read(String location, Map<String, String> options, Cells cells) throws IOException;

  /** Takes the header, then each row's cells followed by its end. A cell not given is missing. */
  interface Cells {
    /** The columns' names, once, before any cell. */
    void header(List<String> names);

    /**
     * Whether a column holds codes, such as {@code 250.1} and {@code 250.10}. A source that has
     * such a cell as text passes it to {@link #text} as it is written. Valid after {@link #header}.
     */
    default boolean keepsText(int column) {
      return false;
    }

    /** A cell as text. A date is ISO 8601 text, and a number has a decimal point. */
    void text(int column, String value);

    /** A cell as a number. NaN is missing. */
    void number(int column, double value);

    /** Ends a row. Messages use its number, which should be the one that the steward sees. */
    void endRow(long number);

    /** Tells the steward how the table was read, where that took a decision. */
    void remark(String sentence);

    /**
     * Says that a column's cells, which were already passed, may have been misread and must not be
     * used. The sentence names the cause and the cure. By default the whole table is refused.
     */
    default void ambiguous(int column, String sentence) {
      throw MALFORMED_TABLE.error(sentence);
    }
  }
}
