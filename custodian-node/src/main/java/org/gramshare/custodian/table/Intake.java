package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.TOO_LARGE;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.gramshare.custodian.engine.Blocks;
import org.gramshare.custodian.source.DecimalMark;
import org.gramshare.custodian.source.Grid;
import org.gramshare.custodian.source.Sources;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.signing.Sha256;

/**
 * Takes the cells of a source, or of one piece of it. It tells a {@link RawTable} what they hold,
 * and hands them on in blocks.
 */
final class Intake implements TableSource.Cells {
  private final RawTable table;
  private final DatasetSpec spec;
  private final Wanted wanted;
  private final Optional<Reshaping> reshaping;
  private final long mostRows;

  /** By the column's place in the header. */
  private final Map<Integer, Mark> marks = new TreeMap<>();

  private record Mark(char sign, String file) {}

  // What follows holds cells or serves the reading, so it stays on the machine that reads.
  private final transient Consumer<double[][]> blocks;
  private final transient LongConsumer progress;
  private final transient Optional<RawTable> firstRows;
  private final transient long[] rowNumbers = new long[Blocks.ROWS];
  private transient RawColumn[] columns = {};
  private transient double[][] block = {};
  private transient int[] targets = {};
  private transient Runnable checkHeader = () -> {};
  private int idTarget = -1;
  private int filled;
  private boolean oversized;

  private Intake(
      TableRequest request,
      long mostRows,
      Optional<RawTable> firstRows,
      Consumer<double[][]> blocks,
      LongConsumer progress) {
    this.table = new RawTable(request);
    this.spec = request.spec();
    this.wanted = request.wanted();
    this.mostRows = mostRows;
    this.firstRows = firstRows;
    this.blocks = blocks;
    this.progress = progress;
    this.reshaping =
        request.manner() == TableRequest.Manner.AS_IT_IS
            ? Optional.empty()
            : Optional.of(new Reshaping(table, spec, wanted));
  }

  /** For a whole source. {@code progress} hears the number of rows read so far. */
  static Intake ofWhole(TableRequest request, Consumer<double[][]> blocks, LongConsumer progress) {
    return new Intake(request, Long.MAX_VALUE, Optional.empty(), blocks, progress);
  }

  /**
   * For some of a table's first rows, which are at most a block. It stops the source after them.
   */
  static Intake ofFirstRows(TableRequest request, int mostRows) {
    return new Intake(request, mostRows, Optional.empty(), unused -> {}, unused -> {});
  }

  /** For any piece of a table whose first rows are known. */
  static Intake following(RawTable firstRows, TableRequest request, Consumer<double[][]> blocks) {
    return new Intake(request, Long.MAX_VALUE, Optional.of(firstRows), blocks, unused -> {});
  }

  /** Makes it refuse a piece whose header is not this one. */
  void expect(List<String> header) {
    String piece = table.request().numbered();
    checkHeader =
        () -> {
          if (!table.header().equals(header)) {
            throw MALFORMED_TABLE
                .error(
                    "%s has the columns %.300s, and the first file of %s has %.300s. Give every file the same, in one order."
                        .formatted(piece, table.header(), table.source(), header))
                .with("file", piece);
          }
        };
  }

  /** Takes all that the source passes on, or as many rows as were asked for. */
  void take(Consumer<TableSource.Cells> source) {
    try {
      source.accept(reshaping.map(own -> own.before(this)).orElse(this));
    } catch (GramshareException e) {
      if (!isFull()) {
        throw e;
      }
    }
    finishBlock();
  }

  private boolean isFull() {
    return table.rows() + filled >= mostRows;
  }

  /** Adds what was seen in the next piece. Returns how to spell its cells, by place in a block. */
  List<Respelling> absorb(Intake later) {
    later.marks.forEach(this::agree);
    reshaping.ifPresent(own -> own.absorb(later.reshaping.orElseThrow()));
    return table.absorb(later.table);
  }

  /** One file may have only cells such as 2.500, which another shows to be thousands. */
  private void agree(int column, Mark later) {
    Mark earlier = marks.putIfAbsent(column, later);
    if (earlier != null && earlier.sign() != later.sign()) {

      throw MALFORMED_TABLE
          .error(
              "The decimal mark seems to be '%s' in %s, and '%s' in %s. In the spec, set 'source: {decimal: point}' or 'comma', and name any other columns under 'point-columns' or 'comma-columns'."
                  .formatted(earlier.sign(), earlier.file(), later.sign(), later.file()))
          .with("file", later.file());
    }
  }

  /**
   * The table, once all of it has been taken.
   *
   * @throws GramshareException if it has no row, or the spec could not be applied to it
   */
  RawTable finish(RawStore store) {
    boolean lostRows = reshaping.filter(own -> table.tolerating(own::finish)).isPresent();
    if (table.rows() == 0 && !forbidsGuesses()) {
      throw MALFORMED_TABLE
          .error(table.source() + " has no rows under its header.")
          .with("file", table.source());
    }
    table.keepIn(store, lostRows);
    return table;
  }

  RawTable table() {
    return table;
  }

  @Override
  public boolean forbidsGuesses() {
    return table.forbidsGuesses();
  }

  @Override
  public void header(List<String> names) {
    table.name(names, wanted);
    checkHeader.run();
    reshaping.ifPresent(Reshaping::addColumns);
    firstRows.ifPresent(table::follow);
    aim();
    startBlock();
  }

  private void aim() {
    columns = table.beingRead().toArray(RawColumn[]::new);
    targets = table.targets();
    idTarget = table.placeOfId();
  }

  @Override
  public boolean keepsText(int column) {
    return spec.sourceColumn(table.header().get(column)).needsFactor();
  }

  @Override
  public void label(int column, String label) {
    if (targets[column] >= 0) {
      columns[targets[column]].describe(Grid.trim(label));
    }
  }

  @Override
  public void identifies(int column, boolean person) {
    if (targets[column] >= 0) {
      columns[targets[column]].markIdentifying(person);
    }
  }

  @Override
  public void number(int column, double value) {
    int target = targets[column];
    if (target >= 0) {
      block[target][filled] = columns[target].cell(value);
    }
  }

  @Override
  public void text(int column, String value) {
    oversized |= value.length() > Sources.MAX_CELL_LENGTH;
    int target = targets[column];
    if (target >= 0 && !oversized) {
      block[target][filled] =
          target == idTarget ? personKey(Grid.trim(value)) : columns[target].cell(value);
    }
  }

  /** An id is only compared, so text becomes 62 bits of its hash, spelled as a finite double. */
  private static double personKey(String id) {
    if (RawColumn.spellsMissing(id)) {
      return Double.NaN;
    }
    double number = id.length() <= 15 ? DecimalMark.POINT.parse(id) : Double.NaN;
    return Double.isFinite(number)
        ? number
        : Double.longBitsToDouble(
            Sha256.of(ByteString.copyFromUtf8(id)).asReadOnlyByteBuffer().getLong() >>> 2);
  }

  @Override
  public void endRow(long number) {
    if (oversized) {
      throw TOO_LARGE.error(
          "Row %d of %s has a cell over the limit of %,d characters. Check for an unclosed quote."
              .formatted(number, table.request().numbered(), Sources.MAX_CELL_LENGTH));
    }
    if (idTarget >= 0 && Double.isNaN(block[idTarget][filled]) && !spec.dropsRowsWithoutId()) {
      Obstacle.raise(
          List.of(
              new Obstacle(
                  "Row %d of %s has no '%s', so its person is unknown. Fill it in, or drop such rows."
                      .formatted(number, table.request().numbered(), columns[idTarget].name()),
                  new Remedy("{drop-rows-without-id: true}")
                      .doubting("rows whose person is unknown are left out"))));
    }
    rowNumbers[filled++] = number;
    if (filled == Blocks.ROWS) {
      finishBlock();
      startBlock();
    }
    if (isFull()) {
      // Sources let this kind of exception pass, and have no other way to be stopped.
      throw TOO_LARGE.error("Enough rows are read.");
    }
  }

  @Override
  public void decimalMark(int column, char mark) {
    marks.put(column, new Mark(mark, table.request().numbered()));
  }

  @Override
  public void remark(String sentence) {
    table.remark(sentence);
  }

  @Override
  public void ambiguous(int column, String sentence) {
    if (targets[column] >= 0) {
      columns[targets[column]].doubt(sentence);
    }
  }

  private void startBlock() {
    block = new double[columns.length][Blocks.ROWS];
    Arrays.stream(block).forEach(cells -> Arrays.fill(cells, Double.NaN));
    filled = 0;
  }

  private void finishBlock() {
    if (filled == 0) {
      return;
    }
    // Whatever its true place, no row of a piece that follows is to be kept among the first.
    long firstRow = table.rows() + (firstRows.isPresent() ? Blocks.ROWS : 0);
    for (int j = 0; j < columns.length; j++) {
      columns[j].observe(
          new Tallies.Cells(block[j], rowNumbers, filled), firstRow, table.request()::row);
    }
    if (firstRow == 0 && filled == Blocks.ROWS && !isFull()) {
      table.narrow(wanted);
      aim();
      block = Arrays.stream(columns).map(RawColumn::head).toArray(double[][]::new);
    }
    blocks.accept(block);
    table.count(filled);
    filled = 0;
    progress.accept(table.rows());
  }
}
