package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.BAD_SETTING;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Condition;
import org.gramshare.shared.data.Levels;

/** Tries the spec's conditions on each row as it is read, and counts what each leaves out. */
final class RowFilter implements Condition.Row {
  private final DatasetSpec spec;
  private final RawTable table;
  private final SourceRow row;
  private final transient Function<String, DateColumn> dates;
  private final List<Condition> conditions;
  private final Map<String, TestedColumn> columns = new LinkedHashMap<>();

  /**
   * Read in every row, so that a value is not called absent because its rows failed another test.
   */
  private final List<TestedColumn> watched = new ArrayList<>();

  private final long[] failed;
  private final long[] unknown;

  /** The functions give the column of each name in the spec. */
  RowFilter(
      DatasetSpec spec,
      RawTable table,
      SourceRow row,
      Function<String, TestedColumn> tested,
      Function<String, DateColumn> dates) {
    this.spec = spec;
    this.table = table;
    this.row = row;
    this.dates = dates;
    this.conditions = spec.conditions();
    this.failed = new long[conditions.size()];
    this.unknown = new long[conditions.size()];
    for (Condition condition : conditions) {
      try {
        condition.columns().forEach(name -> columns.computeIfAbsent(name, tested));
      } catch (GramshareException e) {
        throw e.restated(
            "In the condition '%.200s', a level needs quotes, and any other word is a column. %s"
                .formatted(condition, e.getMessage()));
      }
      condition.mentions().forEach(this::expect);
    }
  }

  private void expect(Condition.Mention mention) {
    TestedColumn column = column(mention.column());
    if (mention.use() == Condition.Use.DATE) {
      readAsDates(mention.column());
    }
    mention
        .value()
        .ifPresent(
            value -> {
              if (mention.use() == Condition.Use.LEVEL) {
                column.expectLevel(value);
              } else {
                column.expectNumber(Double.parseDouble(value));
              }
              if (!isComputed(mention.column()) && !watched.contains(column)) {
                watched.add(column);
              }
            });
  }

  private TestedColumn column(String name) {
    return requireNonNull(columns.get(name));
  }

  private boolean isComputed(String name) {
    return spec.column(name).computation().isPresent();
  }

  private boolean holdsDates(String name) {
    return !isComputed(name)
        && (table.sourceColumn(spec.sourceOf(name)).isReadAsDates()
            || !spec.column(name).dates().formats().isEmpty());
  }

  private DateColumn readAsDates(String name) {
    if (isComputed(name)) {
      throw BAD_SETTING
          .error("A condition compares '" + name + "' with a date, but it is computed as a number.")
          .with("column", name);
    }
    table.sourceColumn(spec.sourceOf(name)).markReadAsDates();
    return dates.apply(name);
  }

  /** Whether this row meets every condition. */
  boolean keeps() {
    watched.forEach(TestedColumn::cell);
    for (int i = 0; i < conditions.size(); i++) {
      Condition.Answer answer = conditions.get(i).test(this);
      if (answer != Condition.Answer.YES) {
        failed[i]++;
        unknown[i] += answer == Condition.Answer.UNKNOWN ? 1 : 0;
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean isMissing(String name) {
    return holdsDates(name) ? !dates.apply(name).isFilled() : column(name).cell().isEmpty();
  }

  @Override
  public double number(String name) {
    Optional<TestedColumn.Cell> cell = column(name).cell();
    if (cell.isPresent() && Double.isNaN(cell.get().number())) {
      throw misfit(
          name,
          "a number",
          "Put a level or a date in quotes, as \"2020-01-31\"; or give such cells a number under 'recode', or list them under 'missing-codes'.");
    }
    return cell.map(TestedColumn.Cell::number).orElse(Double.NaN);
  }

  @Override
  public Optional<Boolean> hasLevel(String name, String level) {
    TestedColumn column = column(name);
    return column.cell().map(unused -> column.isLevel(level));
  }

  @Override
  public Optional<LocalDateTime> moment(String name) {
    return dates.apply(name).read().map(Moment::local);
  }

  @Override
  public Optional<Boolean> truth(String name) {
    return column(name)
        .cell()
        .map(
            cell ->
                Levels.truth(Recoding.unpadded(cell.label()))
                    .orElseThrow(() -> misfit(name, "yes or no", "Compare it with a value.")));
  }

  @Override
  public OptionalInt compare(String name, String other, boolean ordered) {
    if (isMissing(name) || isMissing(other)) {
      return OptionalInt.empty();
    }
    if (!holdsDates(name) && !holdsDates(other)) {
      TestedColumn.Cell left = column(name).cell().orElseThrow();
      TestedColumn.Cell right = column(other).cell().orElseThrow();
      if (!Double.isNaN(left.number()) || !Double.isNaN(right.number())) {
        return OptionalInt.of(Double.compare(number(name), number(other)));
      }
      if (!ordered) {
        return OptionalInt.of(left.label().equals(right.label()) ? 0 : 1);
      }
    }
    Optional<Moment> left = dateOf(name);
    Optional<Moment> right = dateOf(other);
    return left.isPresent() && right.isPresent()
        ? OptionalInt.of(order(left.get(), right.get()))
        : OptionalInt.empty();
  }

  /**
   * Taking the column for dates from here on would let one row change how the later ones are read.
   */
  private Optional<Moment> dateOf(String name) {
    return (table.forbidsGuesses() && !isComputed(name) ? dates.apply(name) : readAsDates(name))
        .read();
  }

  /** A date with no time stands for its whole day. */
  private static int order(Moment left, Moment right) {
    return left.hasTime() && right.hasTime()
        ? Long.signum(right.until(left).toSeconds())
        : left.day().compareTo(right.day());
  }

  private GramshareException misfit(String name, String wanted, String cure) {
    return BAD_SETTING
        .error(
            "A condition takes %s for %s, but row %d of %s has '%.40s'. %s"
                .formatted(
                    column(name).title(),
                    wanted,
                    row.rowNumber(),
                    table.request().numbered(),
                    column(name).cell().orElseThrow().label(),
                    cure))
        .with("column", name)
        .with("row", row.rowNumber());
  }

  /** Adds what was seen in later rows. */
  void absorb(RowFilter later) {
    Arrays.setAll(failed, i -> failed[i] + later.failed[i]);
    Arrays.setAll(unknown, i -> unknown[i] + later.unknown[i]);
    columns.forEach((name, column) -> column.absorb(later.column(name)));
  }

  /**
   * Once every row is read: tells the table what was left out, and returns whether anything was.
   *
   * @throws GramshareException if a level is misspelt, or no row is left
   */
  boolean finish() {
    List<String> notes = new ArrayList<>();
    long left = row.earlier();
    for (int i = 0; i < conditions.size(); i++) {
      notes.add(
          "%,d of %,d rows are left out by the condition '%s'%s."
              .formatted(
                  failed[i],
                  left,
                  conditions.get(i),
                  unknown[i] == 0
                      ? ""
                      : ", %,d of them for a missing value".formatted(unknown[i])));
      left -= failed[i];
    }
    columns.values().forEach(column -> column.finish().ifPresent(notes::add));
    if (left == 0 && row.earlier() > 0) {
      throw BAD_SETTING.error(
          "No row of %s is kept. %s Check the condition's values and units."
              .formatted(table.source(), String.join(" ", notes)));
    }
    notes.forEach(table::remark);
    return left < row.earlier();
  }
}
