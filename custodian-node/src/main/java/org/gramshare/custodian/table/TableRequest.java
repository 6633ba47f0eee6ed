package org.gramshare.custodian.table;

import org.gramshare.custodian.spec.DatasetSpec;

/**
 * How a source is to be read.
 *
 * @param source its name in messages
 */
record TableRequest(String source, DatasetSpec spec, Wanted wanted, Manner manner) {
  enum Manner {
    /** The source's own columns, and all its rows. */
    AS_IT_IS,
    /** With the columns that the spec renames or computes, and only the rows that it selects. */
    RESHAPED,
    /** The same, for a private release, which nothing in the cells may refuse. */
    ROW_BY_ROW
  }
}
