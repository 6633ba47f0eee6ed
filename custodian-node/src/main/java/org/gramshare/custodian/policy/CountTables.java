package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.solver.Combination;

/** Every two-way table of some categorical columns, read off the Gram matrix as anyone could. */
final class CountTables {
  private final int[] firstLevels;
  private final long[][] counts;

  CountTables(List<Categorical> columns, Moments moments) {
    this.firstLevels = new int[columns.size()];
    List<Combination> levels = new ArrayList<>();
    for (int a = 0; a < columns.size(); a++) {
      firstLevels[a] = levels.size();
      levels.addAll(columns.get(a).indicators());
    }
    this.counts = new long[levels.size()][levels.size()];
    for (int i = 0; i < counts.length; i++) {
      for (int k = 0; k <= i; k++) {
        counts[i][k] = Math.round(levels.get(i).productSum(levels.get(k), moments));
        counts[k][i] = counts[i][k];
      }
    }
  }

  CountTables(CountTables other) {
    this.firstLevels = other.firstLevels;
    this.counts = Arrays.stream(other.counts).map(long[]::clone).toArray(long[][]::new);
  }

  long count(int column, int level) {
    return count(column, level, column, level);
  }

  long count(int column, int level, int otherColumn, int otherLevel) {
    return counts[firstLevels[column] + level][firstLevels[otherColumn] + otherLevel];
  }

  /** Moves a level's rows into another level of its column, and leaves it empty. */
  void merge(int column, int level, int into) {
    int from = firstLevels[column] + level;
    int to = firstLevels[column] + into;
    for (long[] row : counts) {
      row[to] += row[from];
      row[from] = 0;
    }
    for (int k = 0; k < counts.length; k++) {
      counts[to][k] += counts[from][k];
      counts[from][k] = 0;
    }
  }
}
