package org.gramshare.custodian.table;

/** Turns a raw column's cells into released values. NaN means that the row is incomplete. */
sealed interface Coding permits BoundedCoding, FactorCoding, NumberCoding {
  /** The name of the raw column that it reads. */
  String source();

  /** The name of the column that it makes. */
  String name();

  /** A new array of values. For a factor they index every level that the raw column has. */
  double[] code(double[] cells);
}
