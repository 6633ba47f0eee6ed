package org.gramshare.custodian.table;

import java.util.function.Function;

/** Neighbouring rows of a source that is not yet typed. */
record RawBlock(int rows, Function<String, double[]> columns) {
  /** One cell for each row, as {@link RawColumn} spells them. The caller must not change them. */
  double[] cells(String column) {
    return columns.apply(column);
  }
}
