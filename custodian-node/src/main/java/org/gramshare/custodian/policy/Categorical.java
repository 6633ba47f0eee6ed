package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Combination;

/**
 * A factor or a two-valued number. The Gram matrix holds the count of each of its levels, and its
 * two-way table with every other such column.
 */
record Categorical(Column column, List<String> levels, List<Combination> indicators) {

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
    return column.name() + " = " + levels.get(level);
  }
}
