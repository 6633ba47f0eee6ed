package org.gramshare.custodian.table;

import java.util.Optional;
import org.gramshare.custodian.engine.Piece;
import org.gramshare.custodian.spec.DatasetSpec;

/**
 * How a source is to be read.
 *
 * @param source its name in messages
 * @param file which of its files is being read, if each numbers its own rows
 */
record TableRequest(
    String source, Optional<String> file, DatasetSpec spec, Wanted wanted, Manner manner) {
  TableRequest(String source, DatasetSpec spec, Wanted wanted, Manner manner) {
    this(source, Optional.empty(), spec, wanted, manner);
  }

  TableRequest of(Piece piece) {
    return new TableRequest(source, piece.file(), spec, wanted, manner);
  }

  /** What has the row numbers that the steward sees. */
  String numbered() {
    return file.orElse(source);
  }

  /** "row 17", and its file if the source has several. */
  String row(long number) {
    return "row " + number + file.map(name -> " of " + name).orElse("");
  }

  enum Manner {
    /** The source's own columns, and all its rows. */
    AS_IT_IS,
    /** With the columns that the spec renames or computes, and only the rows that it selects. */
    RESHAPED,
    /** The same, for a private release, which nothing in the cells may refuse. */
    ROW_BY_ROW
  }
}
