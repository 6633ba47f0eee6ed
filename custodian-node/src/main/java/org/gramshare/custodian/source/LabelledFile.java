package org.gramshare.custodian.source;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** What SPSS and Stata files have in common. A value is a Double or a String. */
interface LabelledFile {
  /** Stands for a value that the file declares to be a code for missing. */
  Object MISSING_CODE = new Object();

  /**
   * A column.
   *
   * @param label what it is called in words, or empty
   * @param format writes a number as a date or a padded code, or gives "" if it is only a number
   */
  record Variable(
      String name, String label, Map<Object, String> valueLabels, DoubleFunction<String> format) {}

  /** The row that is being read. */
  interface Row {
    /** A value, {@link #MISSING_CODE}, or null if the cell is empty. */
    @Nullable Object value(int column) throws IOException;
  }

  /** Takes each row in turn, counted from 1. */
  interface Visitor {
    void visit(long number, Row row) throws IOException;
  }

  List<Variable> variables();

  /** Reads every row, or throws. It can be called again. */
  void rows(Visitor visitor) throws IOException;
}
