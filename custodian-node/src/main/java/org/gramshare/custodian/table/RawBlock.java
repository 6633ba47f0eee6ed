package org.gramshare.custodian.table;

/** Neighbouring rows of a source that is not yet typed. */
interface RawBlock {
  int rows();

  /** One cell for each row, as {@link RawColumn} spells them. The caller must not change them. */
  double[] cells(String column);
}
