package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.TOO_LARGE;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;

import com.google.protobuf.ByteString;
import java.nio.DoubleBuffer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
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
 * A source, read once and not yet typed. The first block is read in every column. The rest is read
 * in those that are wanted, and in those that may show people to be repeated.
 */
final class RawTable implements TableSource.Cells, AutoCloseable {
  private static final int MOST_MISFITS = 5;

  private final String source;
  private final DatasetSpec spec;
  private final Predicate<String> wanted;
  private final LongConsumer progress;
  private final Blocks blocks;
  private final Map<String, RawColumn> ofSource = new LinkedHashMap<>();

  /** The renamed and computed columns. Each hides a source's column of the same name. */
  private final Map<String, RawColumn> made = new LinkedHashMap<>();

  /** The number under which each column's cells arrive. */
  private final Map<RawColumn, Integer> positions = new LinkedHashMap<>();

  /** Each column's place in a block, if it is still being read. */
  private final Map<RawColumn, Integer> indexes = new HashMap<>();

  private final List<String> remarks = new ArrayList<>();
  private final long[] rowNumbers = new long[Blocks.ROWS];
  private List<String> header = List.of();
  private RawColumn[] columns = {};
  private int[] targets = {};
  private int idTarget = -1;
  private double[][] block = {};
  private int filled;
  private long rows;
  private boolean oversized;
  private boolean lostToConditions;

  /**
   * Present for a private release, which nothing in the cells may refuse. It takes what would have
   * been a refusal.
   */
  private Optional<Set<String>> misfits = Optional.empty();

  private RawTable(
      String source, DatasetSpec spec, Predicate<String> wanted, LongConsumer progress) {
    this.source = source;
    this.spec = spec;
    this.wanted = wanted;
    this.progress = progress;
    this.blocks = new Blocks(Runtime.getRuntime().maxMemory() / 4);
  }

  /** The source's own columns, and all its rows. */
  static RawTable read(
      String location,
      Map<String, String> options,
      DatasetSpec spec,
      Predicate<String> wanted,
      LongConsumer progress) {
    RawTable table = new RawTable(Sources.describe(location), spec, wanted, progress);
    return table.filledBy(() -> Sources.read(location, options, table));
  }

  /** With the columns that the spec renames or computes, and only the rows that it selects. */
  static RawTable readReshaped(
      String location, DatasetSpec spec, Predicate<String> wanted, LongConsumer progress) {
    if (spec.made().isEmpty() && spec.conditions().isEmpty()) {
      return read(location, spec.source(), spec, wanted, progress);
    }
    return new RawTable(Sources.describe(location), spec, wanted, progress).reshaped(location);
  }

  /**
   * The same for a private release. Each row is read by itself, and one that does not fit the spec
   * is left out.
   */
  static RawTable readRowByRow(
      String location, DatasetSpec spec, Predicate<String> wanted, LongConsumer progress) {
    RawTable table = new RawTable(Sources.describe(location), spec, wanted, progress);
    table.misfits = Optional.of(new LinkedHashSet<>());
    return table.reshaped(location);
  }

  private RawTable reshaped(String location) {
    return filledBy(
        () -> {
          Reshaping reshaping = new Reshaping(this, spec, wanted);
          Sources.read(location, spec.source(), reshaping);
          finishBlock();
          lostToConditions = tolerating(reshaping::finish);
        });
  }

  /**
   * Runs a test of the cells. If it throws and the table is read row by row, the first few
   * complaints are kept, and it is false.
   */
  boolean tolerating(BooleanSupplier test) {
    try {
      return test.getAsBoolean();
    } catch (GramshareException e) {
      Set<String> kept = misfits.orElseThrow(() -> e);
      if (kept.size() < MOST_MISFITS) {
        kept.add(Obstacle.problemsOf(e));
      }
      return false;
    }
  }

  /** What would have refused an exact release. */
  List<String> misfits() {
    return List.copyOf(misfits.orElse(Set.of()));
  }

  @Override
  public boolean forbidsGuesses() {
    return misfits.isPresent();
  }

  private RawTable filledBy(Runnable reading) {
    try {
      reading.run();
      finishBlock();
      if (rows == 0 && !forbidsGuesses()) {
        throw MALFORMED_TABLE.error(source + " has no rows under its header.").with("file", source);
      }
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public void header(List<String> names) {
    if (names.size() > Sources.MAX_COLUMNS) {
      throw TOO_LARGE.error(
          "%s has %,d columns, and the limit is %,d. Export fewer."
              .formatted(source, names.size(), Sources.MAX_COLUMNS));
    }
    header =
        names.stream()
            .map(name -> Normalizer.normalize(Grid.trim(name), Normalizer.Form.NFC))
            .toList();
    for (String name : header) {
      if (!name.isEmpty()
          && ofSource.put(name, new RawColumn(name, spec)) != null
          && wanted.test(name)) {
        throw namedTwice(name);
      }
    }
    ofSource.forEach((name, column) -> positions.put(column, header.indexOf(name)));
    if (header.contains("")) {
      remark("A column with no name, such as R's row numbers, is left out.");
    }
    aimAt(sourceColumns());
    startBlock();
  }

  private GramshareException namedTwice(String name) {
    return MALFORMED_TABLE
        .error(source + " has two columns named '" + name + "'. Rename one.")
        .with("file", source)
        .with("column", name);
  }

  /**
   * The place in the header of a source's column.
   *
   * @throws GramshareException unless there is exactly one of that name
   */
  int positionOf(String name) {
    int position = requireNonNull(positions.get(sourceColumn(name)));
    if (header.lastIndexOf(name) != position) {
      throw namedTwice(name);
    }
    return position;
  }

  /** Adds columns before the first row. Their cells are numbered on from the header's. */
  void add(List<RawColumn> more) {
    for (RawColumn column : more) {
      positions.put(column, header.size() + made.size());
      made.put(column.name(), column);
    }
    aimAt(List.copyOf(positions.keySet()));
    startBlock();
  }

  private void aimAt(List<RawColumn> read) {
    columns = read.toArray(RawColumn[]::new);
    indexes.clear();
    targets = new int[header.size() + made.size()];
    Arrays.fill(targets, -1);
    for (RawColumn column : read) {
      targets[requireNonNull(positions.get(column))] = indexes.size();
      indexes.put(column, indexes.size());
    }
    idTarget = spec.id().map(ofSource::get).map(indexes::get).orElse(-1);
  }

  @Override
  public boolean keepsText(int column) {
    return spec.sourceColumn(header.get(column)).needsFactor();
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
              .formatted(number, source, Sources.MAX_CELL_LENGTH));
    }
    if (idTarget >= 0 && Double.isNaN(block[idTarget][filled]) && !spec.dropsRowsWithoutId()) {
      Obstacle.raise(
          List.of(
              new Obstacle(
                  "Row %d of %s has no '%s', so its person is unknown. Fill it in, or drop such rows."
                      .formatted(number, source, columns[idTarget].name()),
                  new Remedy("{drop-rows-without-id: true}")
                      .doubting("rows whose person is unknown are left out"))));
    }
    rowNumbers[filled++] = number;
    if (filled == Blocks.ROWS) {
      finishBlock();
      startBlock();
    }
  }

  @Override
  public void remark(String sentence) {
    remarks.add(sentence);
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
    if (filled > 0) {
      for (int j = 0; j < columns.length; j++) {
        columns[j].observe(new Tallies.Cells(block[j], rowNumbers, filled), rows);
      }
      if (rows == 0 && filled == Blocks.ROWS) {
        narrow();
      }
      blocks.add(block);
      rows += filled;
      filled = 0;
      progress.accept(rows);
    }
  }

  private void narrow() {
    PersonSearch search = new PersonSearch(this, spec, new Typing(spec));
    List<RawColumn> kept =
        positions.keySet().stream()
            .filter(
                column ->
                    (wanted.test(column.name()) && column(column.name()).equals(column))
                        || spec.id().equals(Optional.of(column.name()))
                        || search.watches(column))
            .toList();
    block = kept.stream().map(RawColumn::head).toArray(double[][]::new);
    aimAt(kept);
  }

  boolean isReadWhole(RawColumn column) {
    return indexes.containsKey(column);
  }

  /** The column with this name. Unless it was wanted, it may know only of the first block. */
  RawColumn column(String name) {
    RawColumn column = made.get(name);
    return column == null ? sourceColumn(name) : column;
  }

  /** The same among the source's own columns, whatever the spec renames. */
  RawColumn sourceColumn(String name) {
    RawColumn column = ofSource.get(name);
    if (column == null) {
      throw UNKNOWN_COLUMN
          .error(
              "%s has no column '%s'. Its columns are: %s."
                  .formatted(
                      source,
                      name,
                      header.stream()
                          .filter(known -> !known.isEmpty())
                          .limit(150)
                          .collect(joining(", "))))
          .with("column", name);
    }
    return column;
  }

  <T> T aggregate(Aggregate<RawBlock, T> aggregate) {
    return Blocks.run(aggregate, Blocks.firstRows(rows), this::block);
  }

  RawBlock block(int index) {
    return block(index, this::column);
  }

  private RawBlock block(int index, Function<String, RawColumn> named) {
    double[][] stored = blocks.get(index);
    int count = (int) Math.min(Blocks.ROWS, rows - (long) index * Blocks.ROWS);
    return new RawBlock() {
      @Override
      public int rows() {
        return count;
      }

      @Override
      public double[] cells(String name) {
        double[] column = stored[requireNonNull(indexes.get(named.apply(name)))];
        return count == column.length ? column : Arrays.copyOf(column, count);
      }
    };
  }

  /** A whole column, at eight bytes a row. It must have been read to the end. */
  double[] cells(RawColumn column) {
    DoubleBuffer cells = DoubleBuffer.allocate(Math.toIntExact(rows));
    Blocks.run(
            new ColumnCells(column.name()),
            Blocks.firstRows(rows),
            index -> block(index, unused -> column))
        .forEach(cells::put);
    return cells.array();
  }

  /** One column for each name. A renamed one stands by its source, and the computed come last. */
  List<RawColumn> columns() {
    return positions.keySet().stream()
        .filter(column -> column(column.name()).equals(column))
        .sorted(Comparator.comparing(column -> requireNonNull(positions.get(column.original()))))
        .toList();
  }

  List<RawColumn> sourceColumns() {
    return List.copyOf(ofSource.values());
  }

  boolean has(String name) {
    return made.containsKey(name) || header.contains(name);
  }

  /** Whether the spec's conditions left any row out. */
  boolean lostRowsToConditions() {
    return lostToConditions;
  }

  long rows() {
    return rows;
  }

  String source() {
    return source;
  }

  List<String> remarks() {
    return remarks;
  }

  @Override
  public void close() {
    blocks.close();
  }
}
