package org.gramshare.custodian.table;

import java.util.Optional;

/**
 * What a column was taken for.
 *
 * @param evidence why, where that is not plain to see; otherwise empty
 * @param firm whether only {@code release: true} overrules it, and not a declared type alone
 */
record Verdict(Kind kind, String evidence, boolean firm) {
  static Verdict plain(Kind kind) {
    return new Verdict(kind, "", false);
  }

  static Verdict firm(Kind kind, String evidence) {
    return new Verdict(kind, evidence, true);
  }

  /** The settings that would release a column which this verdict leaves out, if any could. */
  Optional<String> overruling(RawColumn column) {
    if (kind == Kind.EMPTY
        || column.isReadAsDates()
        || kind == Kind.AMBIGUOUS
        || (column.textCells() > 0 && column.tally().overflowed() && !column.hasLeadingZeros())) {
      return Optional.empty();
    }
    boolean padded = kind == Kind.IDENTIFIER && column.hasLeadingZeros();
    boolean levels =
        !column.tally().overflowed() && !padded && (kind == Kind.CODE || column.textCells() > 0);
    return Optional.of("release: true, type: " + (levels ? "factor" : "number"));
  }

  @Override
  public String toString() {
    return evidence.isEmpty() ? kind.toString() : kind + " (" + evidence + ")";
  }
}
