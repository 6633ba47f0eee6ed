package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.BAD_SETTING;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.PresentLevels;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Combination;

/**
 * The rows with one level of the spec's {@code by}.
 *
 * @param moments in the whole table's slots
 * @param table the rows with only the levels that they have
 */
public record Group(
    String column, String level, Moments moments, PresentLevels levels, Table table) {
  private record Narrowing<T>(PresentLevels levels, Aggregate<Rows, T> pass)
      implements Aggregate<Rows, T> {
    @Override
    public T of(Rows block, long firstRow) {
      return pass.of(levels.narrow(block), firstRow);
    }

    @Override
    public T merge(T earlier, T later) {
      return pass.merge(earlier, later);
    }
  }

  /**
   * Each group of a table.
   *
   * @throws GramshareException unless the column is a factor or a flag with two or more levels
   */
  static List<Group> allOf(Table whole, MeasuredRows rows, String by) {
    Schema schema = whole.schema();
    int index = schema.indexOf(by);
    Column column = schema.column(index);
    List<Combination> indicators = Combination.indicators(schema, index);
    if (column.derivation() != null
        || indicators.size() < 2
        || indicators.stream().anyMatch(level -> level.count(whole.moments()) == 0)) {
      throw BAD_SETTING
          .error(
              "'by' needs a factor or a 0/1 column with two or more levels in the rows that are kept, and '%s' is not one.%s"
                  .formatted(
                      by,
                      indicators.isEmpty()
                          ? " If it holds a few codes, give it 'type: factor'. For one band of a measure, use 'where' instead."
                          : ""))
          .with("column", by);
    }
    return IntStream.range(0, indicators.size())
        .mapToObj(
            level ->
                of(
                    whole,
                    rows.withOnly(index, level),
                    by,
                    column.isFactor() ? column.levels().get(level) : String.valueOf(level)))
        .toList();
  }

  private static Group of(Table whole, MeasuredRows rows, String column, String level) {
    Moments moments = rows.aggregate(whole.schema(), new GramMatrix());
    PresentLevels levels =
        in(Groups.title(column, level), () -> PresentLevels.of(whole.schema(), moments));
    Part.Passes passes =
        new Part.Passes() {
          @Override
          public <T> T run(Aggregate<Rows, T> aggregate) {
            return rows.aggregate(whole.schema(), new Narrowing<>(levels, aggregate));
          }
        };
    return new Group(
        column,
        level,
        moments,
        levels,
        new Part(whole, levels.schema(), levels.narrow(moments), passes));
  }

  /** Does work on one group, whose failure then names it. */
  public static <T> T in(String title, Supplier<T> work) {
    try {
      return work.get();
    } catch (GramshareException e) {
      throw e.restated("In the group " + title + ": " + e.getMessage());
    }
  }

  /** Such as "sex = F". */
  public String title() {
    return Groups.title(column, level);
  }
}
