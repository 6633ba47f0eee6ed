package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.source.Sources;
import org.gramshare.custodian.spec.Computation;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Condition;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a source and its raw table. It passes on only the rows that the spec selects, and
 * adds the columns that the spec renames or computes. The source's own columns all go through, so
 * that no rename can hide an identifier or a repeated person.
 */
final class Reshaping {
  private final RawTable table;
  private final DatasetSpec spec;
  private final Wanted wanted;
  private final List<Renamed> renamed = new ArrayList<>();
  private final List<ComputedColumn> released = new ArrayList<>();
  private final Map<String, ComputedColumn> computed = new LinkedHashMap<>();
  private final Map<String, DateColumn> dates = new LinkedHashMap<>();

  /** The source's columns that decide which rows are kept, or are computed from. */
  private final BitSet consulted = new BitSet();

  private final BitSet wantedAsText = new BitSet();
  private final BitSet wantedAsNumbers = new BitSet();
  private SourceRow row;
  private @Nullable RowFilter filter;

  /** A source's column, and the number under which the table takes it a second time. */
  private record Renamed(int source, int position) {}

  Reshaping(RawTable table, DatasetSpec spec, Wanted wanted) {
    this.table = table;
    this.spec = spec;
    this.wanted = wanted;
    this.row = new SourceRow(0, table.request());
  }

  /** Once the table has the source's header: gives it the columns that the spec makes. */
  void addColumns() {
    row = new SourceRow(table.header().size(), table.request());
    spec.made().forEach(this::checkSources);
    List<RawColumn> made = new ArrayList<>();
    for (String name : spec.made()) {
      if (wanted.includes(name) && spec.column(name).from().isPresent()) {
        renamed.add(new Renamed(positionOf(name), row.width() + made.size()));
        made.add(table.sourceColumn(spec.sourceOf(name)).renamed(name, spec));
      }
    }
    for (String name : spec.made()) {
      if (wanted.includes(name) && spec.column(name).computation().isPresent()) {
        released.add(computed(name));
        made.add(RawColumn.computed(name, spec));
      }
    }
    table.add(made);
    filter = new RowFilter(spec, table, row, this::tested, this::dates);
    table.columns().stream()
        .filter(column -> !column.isComputed() && wanted.includes(column.name()))
        .forEach(
            column ->
                (column.spec().needsFactor() ? wantedAsText : wantedAsNumbers)
                    .set(positionOf(column.name())));
    spec.conditions().stream()
        .flatMap(condition -> condition.mentions().stream())
        .filter(mention -> spec.column(mention.column()).computation().isEmpty())
        .forEach(
            mention -> {
              if (spec.column(mention.column()).needsNumber()) {
                wantedAsNumbers.set(positionOf(mention.column()));
              } else if (mention.use() == Condition.Use.LEVEL) {
                wantedAsText.set(positionOf(mention.column()));
              }
            });
  }

  private void checkSources(String name) {
    boolean readsDates =
        spec.column(name).computation().filter(Computation::readsDates).isPresent();
    for (String source : spec.sourcesOf(name)) {
      if (spec.id().equals(Optional.of(source))) {
        throw BAD_SETTING
            .error(
                "'%s' comes from '%s', which names the person and is never released. Take it out of the spec; 'id' needs no new name."
                    .formatted(name, source))
            .with("column", name);
      }
      try {
        RawColumn column = table.sourceColumn(source);
        if (readsDates) {
          column.markReadAsDates();
        }
      } catch (GramshareException e) {
        throw e.restated("'%s' comes from '%s', but %s".formatted(name, source, e.getMessage()));
      }
    }
  }

  private int positionOf(String name) {
    return table.positionOf(spec.sourceOf(name));
  }

  private int consult(String name) {
    consulted.set(positionOf(name));
    return positionOf(name);
  }

  private DateColumn dates(String name) {
    return dates.computeIfAbsent(
        spec.sourceOf(name), unused -> new DateColumn(name, consult(name), row, spec));
  }

  private ComputedColumn computed(String name) {
    return computed.computeIfAbsent(
        name, unused -> ComputedColumn.of(name, spec, row, this::dates));
  }

  private TestedColumn tested(String name) {
    if (spec.column(name).computation().isPresent()) {
      return new TestedColumn(name, spec, row, computed(name)::value, () -> "");
    }
    int position = consult(name);
    return new TestedColumn(name, spec, row, () -> row.number(position), () -> row.text(position));
  }

  /** What the source is to pass its cells to, so that they reach the intake reshaped. */
  TableSource.Cells before(TableSource.Cells intake) {
    return new Passage(intake);
  }

  private final class Passage implements TableSource.Cells {
    private final TableSource.Cells intake;
    private boolean oversized;

    Passage(TableSource.Cells intake) {
      this.intake = intake;
    }

    @Override
    public void header(List<String> names) {
      intake.header(names);
    }

    /** Only the source knows a number's decimal mark, so a column that is also a number is one. */
    @Override
    public boolean keepsText(int column) {
      return wantedAsText.get(column) && !wantedAsNumbers.get(column);
    }

    private List<Integer> positionsOf(int column) {
      List<Integer> positions = new ArrayList<>(List.of(column));
      renamed.stream()
          .filter(one -> one.source() == column)
          .forEach(one -> positions.add(one.position()));
      return positions;
    }

    @Override
    public void label(int column, String label) {
      positionsOf(column).forEach(position -> intake.label(position, label));
    }

    @Override
    public void identifies(int column, boolean person) {
      positionsOf(column).forEach(position -> intake.identifies(position, person));
    }

    @Override
    public void ambiguous(int column, String sentence) {
      if (consulted.get(column)) {
        throw MALFORMED_TABLE.error(sentence).with("file", table.source());
      }
      positionsOf(column).forEach(position -> intake.ambiguous(position, sentence));
    }

    @Override
    public boolean forbidsGuesses() {
      return table.forbidsGuesses();
    }

    @Override
    public void decimalMark(int column, char mark) {
      intake.decimalMark(column, mark);
    }

    @Override
    public void remark(String sentence) {
      table.remark(sentence);
    }

    @Override
    public void number(int column, double value) {
      row.put(column, value);
    }

    @Override
    public void text(int column, String value) {
      row.put(column, value);
      oversized |= value.length() > Sources.MAX_CELL_LENGTH;
    }

    /** An oversized cell may have swallowed other rows, so the table must see it, and refuse it. */
    @Override
    public void endRow(long number) {
      row.end(number);
      if (oversized || table.tolerating(requireNonNull(filter)::keeps)) {
        for (int column = 0; column < row.width(); column++) {
          row.pass(column, intake, column);
        }
        for (Renamed one : renamed) {
          row.pass(one.source(), intake, one.position());
        }
        for (int i = 0; i < released.size(); i++) {
          intake.number(row.width() + renamed.size() + i, released.get(i).value());
        }
        intake.endRow(number);
      }
      row.clear();
    }
  }

  /** Adds what was seen in later rows. */
  void absorb(Reshaping later) {
    row.absorb(later.row);
    requireNonNull(filter).absorb(requireNonNull(later.filter));
    later.dates.values().forEach(column -> dates(column.name()).absorb(column));
    later.computed.forEach((name, column) -> computed(name).absorb(column));
  }

  /**
   * Once the table has every row: returns whether any was left out.
   *
   * @throws GramshareException if dates could not be read, or a condition is at fault
   */
  boolean finish() {
    List<Obstacle> obstacles = new ArrayList<>();
    dates.values().forEach(column -> column.obstacle(table.source()).ifPresent(obstacles::add));
    Obstacle.raise(obstacles);
    boolean lostRows = filter != null && filter.finish();
    dates.values().forEach(column -> column.note().ifPresent(table::remark));
    Typing typing = new Typing(spec);
    computed.values().forEach(column -> obstacles.addAll(column.finish(table, typing)));
    Obstacle.raise(obstacles);
    return lostRows;
  }
}
