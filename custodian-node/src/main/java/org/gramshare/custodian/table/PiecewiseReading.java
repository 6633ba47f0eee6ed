package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.engine.Blocks;
import org.gramshare.custodian.engine.Piece;
import org.gramshare.custodian.engine.Pieces;
import org.gramshare.custodian.spec.DatasetSpec;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table that an engine holds in pieces. Its first block decides which columns are read on,
 * as it does on one machine. Then each piece is read where it lies, by an {@link Intake} of its
 * own, and what those saw is joined in order.
 */
final class PiecewiseReading {
  private final List<PiecewiseStore.Stretch> stretches = new ArrayList<>();
  private @Nullable Intake joined;

  private PiecewiseReading() {}

  /** {@code header} is the first piece's, once that is known. */
  private record FirstRows(TableRequest request, int most, Optional<List<String>> header)
      implements Pieces.Reader<Intake> {
    @Override
    public Intake read(Piece piece, Consumer<double[][]> blocks) {
      return take(piece, Intake.ofFirstRows(request.of(piece), most), header);
    }
  }

  private record AllRows(TableRequest request, RawTable firstRows)
      implements Pieces.Reader<Intake> {
    @Override
    public Intake read(Piece piece, Consumer<double[][]> blocks) {
      return take(
          piece,
          Intake.following(firstRows, request.of(piece), blocks),
          Optional.of(firstRows.header()));
    }
  }

  private static Intake take(Piece piece, Intake intake, Optional<List<String>> header) {
    header.ifPresent(intake::expect);
    intake.take(piece::passTo);
    return intake;
  }

  /** Closes the pieces if it fails. {@code progress} hears the number of rows read so far. */
  static RawTable read(Pieces pieces, TableRequest request, LongConsumer progress) {
    try {
      RawTable firstRows = firstRows(pieces, request);
      PiecewiseReading reading = new PiecewiseReading();
      pieces.keep(
          needed(firstRows, request.spec()),
          new AllRows(request, firstRows),
          piece -> progress.accept(reading.add(piece)));
      Intake whole = requireNonNull(reading.joined);
      whole.table().recall(firstRows);
      return whole.finish(new PiecewiseStore(pieces, reading.stretches));
    } catch (RuntimeException e) {
      pieces.close();
      throw e;
    }
  }

  private static RawTable firstRows(Pieces pieces, TableRequest request) {
    RawTable table =
        pieces.preview(0, new FirstRows(request, Blocks.ROWS, Optional.empty())).table();
    for (int piece = 1; piece < pieces.count() && table.rows() < Blocks.ROWS; piece++) {
      int lacking = (int) (Blocks.ROWS - table.rows());
      table.absorb(
          pieces
              .preview(piece, new FirstRows(request, lacking, Optional.of(table.header())))
              .table());
    }
    if (table.rows() == Blocks.ROWS) {
      table.narrow(request.wanted());
    }
    return table;
  }

  /** The source's columns that are read to the end, computed from, or tested. */
  private static BitSet needed(RawTable table, DatasetSpec spec) {
    Set<String> names =
        Stream.concat(
                table.beingRead().stream().map(RawColumn::name),
                Stream.concat(
                        spec.made().stream(),
                        spec.conditions().stream()
                            .flatMap(condition -> condition.columns().stream()))
                    .flatMap(name -> spec.sourcesOf(name).stream()))
            .collect(Collectors.toSet());
    BitSet needed = new BitSet();
    IntStream.range(0, table.header().size())
        .filter(position -> names.contains(table.header().get(position)))
        .forEach(needed::set);
    return needed;
  }

  /** Returns the rows so far. */
  private long add(Intake piece) {
    long rows = piece.table().rows();
    if (joined == null) {
      joined = piece;
      stretches.add(new PiecewiseStore.Stretch(0, rows, List.of()));
    } else {
      long firstRow = joined.table().rows();
      stretches.add(new PiecewiseStore.Stretch(firstRow, rows, joined.absorb(piece)));
    }
    return joined.table().rows();
  }
}
