package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Combination;

/**
 * A factor or a two-valued number. The Gram matrix holds the count of each of its levels, and its
 * two-way table with every other such column.
 */
record Categorical(Column column, String title, List<String> levels, List<Combination> indicators) {
  Categorical(Column column, List<String> levels, List<Combination> indicators) {
    this(column, column.name(), levels, indicators);
  }

  /**
   * The people between each two neighbouring steps of a number, who are a level of its cut. The
   * upper step stands for them.
   */
  static List<Categorical> intervalsOf(Schema schema) {
    Map<Derivation.Step, Column> steps =
        new TreeMap<>(
            Comparator.comparing(Derivation.Step::input)
                .thenComparingDouble(Derivation.Step::bound)
                .thenComparing(step -> !step.inclusive()));
    schema
        .columns()
        .forEach(
            column -> {
              if (column.derivation() instanceof Derivation.Step step) {
                steps.put(step, column);
              }
            });
    List<Column> columns = List.copyOf(steps.values());
    return IntStream.range(1, columns.size())
        .filter(i -> columns.get(i - 1).origins().equals(columns.get(i).origins()))
        .mapToObj(i -> between(columns.get(i - 1), columns.get(i), schema))
        .toList();
  }

  private static Categorical between(Column lower, Column upper, Schema schema) {
    Combination inside =
        Combination.slot(schema.firstSlot(schema.indexOf(lower.name())))
            .plus(-1, Combination.slot(schema.firstSlot(schema.indexOf(upper.name()))));
    return new Categorical(
        upper,
        lower.name() + " - " + upper.name(),
        List.of("0", "1"),
        List.of(Combination.constant(1).plus(-1, inside), inside));
  }

  static List<Categorical> allOf(Proposal proposal) {
    Schema schema = proposal.schema();
    List<Categorical> all = new ArrayList<>();
    for (int j = 0; j < schema.columns().size(); j++) {
      Column column = schema.column(j);
      if (column.isFactor()) {
        all.add(new Categorical(column, column.levels(), Combination.indicators(schema, j)));
        continue;
      }
      double[] values = firstDistinct(proposal, j);
      if (values.length == 2) {
        double range = values[1] - values[0];
        Combination high =
            Combination.constant(-values[0] / range)
                .plus(1 / range, Combination.slot(schema.firstSlot(j)));
        all.add(
            new Categorical(
                column,
                List.of(Levels.plain(values[0]), Levels.plain(values[1])),
                List.of(Combination.constant(1).plus(-1, high), high)));
      }
    }
    return all;
  }

  /** Up to three of a column's values, sorted. Most columns show three in the training rows. */
  private static double[] firstDistinct(Proposal proposal, int column) {
    FirstValues pass = new FirstValues(column);
    double[] seen = pass.of(proposal.training(), 0);
    boolean settled =
        seen.length > 2
            || proposal.training().count() == proposal.n()
            || (seen.length == 2 && proposal.schema().column(column).type() == Column.Type.FLAG);
    return Arrays.stream(settled ? seen : proposal.table().aggregate(pass)).sorted().toArray();
  }

  String describe(int level) {
    return title + " = " + levels.get(level);
  }
}
