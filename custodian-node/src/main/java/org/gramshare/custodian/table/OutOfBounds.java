package org.gramshare.custodian.table;

import java.util.Arrays;
import org.gramshare.custodian.spec.Conversion;

/** The pass that counts the numbers which, in the released unit, lie beyond a plan's bounds. */
record OutOfBounds(String column, Conversion conversion, double bottom, double top)
    implements Aggregate<RawBlock, Long> {
  @Override
  public Long of(RawBlock block, long firstRow) {
    return Arrays.stream(block.cells(column))
        .map(conversion::apply)
        .filter(value -> value < bottom || value > top)
        .count();
  }

  @Override
  public Long merge(Long earlier, Long later) {
    return earlier + later;
  }
}
