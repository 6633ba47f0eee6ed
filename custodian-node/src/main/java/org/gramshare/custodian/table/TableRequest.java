package org.gramshare.custodian.table;

import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.gramshare.custodian.engine.Engine;
import org.gramshare.custodian.engine.Piece;
import org.gramshare.custodian.source.Sources;
import org.gramshare.custodian.spec.DatasetSpec;

/**
 * How a source is to be read.
 *
 * @param source its name in messages
 * @param file which of its files is being read, if each numbers its own rows
 */
record TableRequest(
    String source, Optional<String> file, DatasetSpec spec, Wanted wanted, Manner manner) {
  enum Manner {
    /** The source's own columns, and all its rows. */
    AS_IT_IS,
    /** With the columns that the spec renames or computes, and only the rows that it selects. */
    RESHAPED,
    /**
     * The same, for a private release. Each row is read by itself, and one that does not fit the
     * spec is left out.
     */
    ROW_BY_ROW;

    /** The quickest that gives what a spec asks for. */
    static Manner of(DatasetSpec spec) {
      return spec.made().isEmpty() && spec.conditions().isEmpty() ? AS_IT_IS : RESHAPED;
    }
  }

  TableRequest(String source, DatasetSpec spec, Wanted wanted, Manner manner) {
    this(source, Optional.empty(), spec, wanted, manner);
  }

  /**
   * Reads a source with the engine that the spec names. {@code progress} hears the number of rows
   * read so far.
   */
  static RawTable read(
      String location, DatasetSpec spec, Wanted wanted, Manner manner, LongConsumer progress) {
    TableRequest request = new TableRequest(Sources.describe(location), spec, wanted, manner);
    Map<String, String> options = Engine.without(Engine.KEY, spec.source());
    return Engine.of(spec.source())
        .map(engine -> PiecewiseReading.read(engine.open(location, options), request, progress))
        .orElseGet(
            () ->
                LocalStore.read(
                    location, Engine.without(Engine.MASTER, options), request, progress));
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
}
