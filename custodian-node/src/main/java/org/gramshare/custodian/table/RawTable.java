package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.TOO_LARGE;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;

import java.nio.DoubleBuffer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.gramshare.custodian.source.Grid;
import org.gramshare.custodian.source.Sources;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/**
 * A source, read once and not yet typed. The first block is read in every column. The rest is read
 * in those that are wanted, and in those that may show people to be repeated.
 */
final class RawTable implements AutoCloseable {
  private static final int MOST_MISFITS = 5;

  private final TableRequest request;

  private final DatasetSpec spec;
  private final Map<String, RawColumn> ofSource = new LinkedHashMap<>();

  /** The renamed and computed columns. Each hides a source's column of the same name. */
  private final Map<String, RawColumn> made = new LinkedHashMap<>();

  /** The number under which each column's cells arrive. */
  private final Map<RawColumn, Integer> positions = new LinkedHashMap<>();

  /** Each column's place in a block, if it is still being read. */
  private final Map<RawColumn, Integer> indexes = new LinkedHashMap<>();

  private final Set<String> remarks = new LinkedHashSet<>();

  /**
   * Present for a private release, which nothing in the cells may refuse. It takes what would have
   * been a refusal.
   */
  private final Optional<Set<String>> misfits;

  private List<String> header = List.of();
  private long rows;
  private boolean lostToConditions;

  /** Absent while the table is being read, and in a copy on another machine. */
  private transient @Nullable RawStore store;

  RawTable(TableRequest request) {
    this.request = request;

    this.spec = request.spec();
    this.misfits =
        request.manner() == TableRequest.Manner.ROW_BY_ROW
            ? Optional.of(new LinkedHashSet<>())
            : Optional.empty();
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

  /** Whether no row may change how another is read. */
  boolean forbidsGuesses() {
    return misfits.isPresent();
  }

  /**
   * Takes the source's columns.
   *
   * @throws GramshareException if there are too many, or a name that is wanted is there twice
   */
  void name(List<String> names, Wanted wanted) {
    if (names.size() > Sources.MAX_COLUMNS) {
      throw TOO_LARGE.error(
          "%s has %,d columns, and the limit is %,d. Export fewer."
              .formatted(source(), names.size(), Sources.MAX_COLUMNS));
    }
    header =
        names.stream()
            .map(name -> Normalizer.normalize(Grid.trim(name), Normalizer.Form.NFC))
            .toList();
    for (String name : header) {
      if (!name.isEmpty()
          && ofSource.put(name, new RawColumn(name, spec)) != null
          && wanted.includes(name)) {
        throw namedTwice(name);
      }
    }
    ofSource.forEach((name, column) -> positions.put(column, header.indexOf(name)));
    if (header.contains("")) {
      remark("A column with no name, such as R's row numbers, is left out.");
    }
    readOnly(sourceColumns());
  }

  List<String> header() {
    return header;
  }

  private GramshareException namedTwice(String name) {
    return MALFORMED_TABLE
        .error(source() + " has two columns named '" + name + "'. Rename one.")
        .with("file", source())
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
    readOnly(List.copyOf(positions.keySet()));
  }

  private void readOnly(List<RawColumn> read) {
    indexes.clear();
    read.forEach(column -> indexes.put(column, indexes.size()));
  }

  /** The columns that are still being read, in their order in a block. */
  List<RawColumn> beingRead() {
    return List.copyOf(indexes.keySet());
  }

  /**
   * For each number under which cells arrive, their place in a block, or −1 if they are not read.
   */
  int[] targets() {
    int[] targets = new int[header.size() + made.size()];
    Arrays.fill(targets, -1);
    indexes.forEach((column, index) -> targets[requireNonNull(positions.get(column))] = index);
    return targets;
  }

  /** The place in a block of the person's id, or −1. */
  int placeOfId() {
    return spec.id().map(ofSource::get).map(indexes::get).orElse(-1);
  }

  /** Decides from the first block which columns are read to the end. */
  void narrow(Wanted wanted) {
    PersonSearch search = new PersonSearch(this, spec, new Typing(spec));
    readOnly(
        positions.keySet().stream()
            .filter(
                column ->
                    (wanted.includes(column.name()) && column(column.name()).equals(column))
                        || spec.id().equals(Optional.of(column.name()))
                        || search.watches(column))
            .toList());
  }

  /** Reads only what {@code first} went on to read, and spells the texts that it saw as it does. */
  void follow(RawTable first) {
    List<RawColumn> read = new ArrayList<>();
    pairWith(
        first,
        (own, same) -> {
          if (first.isReadWhole(same)) {
            own.follow(same);
            read.add(own);
          }
        });
    readOnly(read);
  }

  /** Takes what only {@code first}, which it followed, has seen of the table's first rows. */
  void recall(RawTable first) {
    pairWith(
        first,
        (own, same) -> {
          if (isReadWhole(own)) {
            own.recallHead(same);
          } else {
            own.absorb(same);
          }
        });
  }

  /** Adds what was seen in later rows. Returns how to spell their cells, by place in a block. */
  List<Respelling> absorb(RawTable later) {
    List<Respelling> respellings = new ArrayList<>();
    pairWith(
        later,
        (own, same) -> {
          Respelling respelling = own.absorb(same);
          if (isReadWhole(own)) {
            respellings.add(respelling);
          }
        });
    remarks.addAll(later.remarks);
    misfits.ifPresent(
        kept ->
            later.misfits().stream()
                .takeWhile(unused -> kept.size() < MOST_MISFITS)
                .forEach(kept::add));
    count(later.rows);
    return respellings;
  }

  /** The other has the same header, or the same and the columns that are yet to be added. */
  private void pairWith(RawTable other, BiConsumer<RawColumn, RawColumn> action) {
    Iterator<RawColumn> others = other.positions.keySet().iterator();
    positions.keySet().forEach(own -> action.accept(own, others.next()));
  }

  /**
   * Counts rows that were read.
   *
   * @throws GramshareException if there are then too many to number
   */
  void count(long more) {
    rows += more;
    if (rows > Integer.MAX_VALUE) {
      throw TOO_LARGE.error(
          "%s has over %,d rows, which is the limit. Select fewer."
              .formatted(source(), Integer.MAX_VALUE));
    }
  }

  void remark(String sentence) {
    remarks.add(sentence);
  }

  /** Ends the reading. */
  void keepIn(RawStore cells, boolean lostRowsToConditions) {
    store = cells;
    lostToConditions = lostRowsToConditions;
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
                      source(),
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
    return requireNonNull(store).aggregate(placesOf(columns()), aggregate);
  }

  /** A pass over one column, which another of its name may hide. */
  <T> T aggregate(RawColumn column, Aggregate<RawBlock, T> aggregate) {
    return requireNonNull(store).aggregate(placesOf(List.of(column)), aggregate);
  }

  private Map<String, Integer> placesOf(List<RawColumn> columns) {
    return columns.stream()
        .filter(this::isReadWhole)
        .collect(Collectors.toMap(RawColumn::name, indexes::get));
  }

  /** Finds the rows that share a cell of a column, which must have been read to the end. */
  void compare(
      RawColumn column,
      BitSet ignored,
      DatasetSpec.Keep keep,
      Consumer<Comparison.Repeats> eachGroup) {
    requireNonNull(store)
        .compare(new Comparison(requireNonNull(indexes.get(column)), ignored, keep), eachGroup);
  }

  /** A whole column, at eight bytes a row. It must have been read to the end. */
  double[] cells(RawColumn column) {
    DoubleBuffer cells = DoubleBuffer.allocate(Math.toIntExact(rows));
    aggregate(column, new ColumnCells(column.name())).forEach(cells::put);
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

  TableRequest request() {
    return request;
  }

  String source() {
    return request.source();
  }

  List<String> remarks() {
    return List.copyOf(remarks);
  }

  @Override
  public void close() {
    requireNonNull(store).close();
  }
}
