package org.gramshare.custodian.table;

import java.util.Arrays;

/**
 * Where each block starts once the rows that are not kept are gone.
 *
 * @param inSource the place of each block's first row in the source, in order
 * @param amongKept how many rows are kept before each block
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Numbering(long[] inSource, long[] amongKept) {
  long keptBefore(long firstRowOfBlock) {
    return amongKept[Arrays.binarySearch(inSource, firstRowOfBlock)];
  }
}
