package org.gramshare.custodian.mechanism;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.shared.data.Rows;

/**
 * A histogram of each measured column, one after another. A factor has a bin for each level. A
 * number has one for each of its bounds, where capped values and zeros gather, and equal bins
 * between them. A value that was filled in is in none.
 *
 * <p><b>Sensitivity.</b> A row is in at most one bin of each of k columns. It adds 1/√k to each, so
 * its part is no longer than 1.
 */
public final class Counts extends Query {
  /** Finer bins would each hold too few people to stand above the noise. */
  public static final int INNER_BINS = 24;

  private final List<Domain.Measured> columns;

  /** Counts all the domain's measured columns. */
  public Counts(Domain domain) {
    this.columns = domain.measured();
  }

  /** How many bins a column has. */
  public static int bins(Domain.Measured column) {
    return hasLevels(column) ? (int) column.bounds().most() + 1 : INNER_BINS + 2;
  }

  /** Whether a column's values are the indexes of its bins. */
  public static boolean hasLevels(Domain.Measured column) {
    return column.column().isFactor() || column.flagsFills();
  }

  @Override
  int size() {
    return columns.stream().mapToInt(Counts::bins).sum();
  }

  @Override
  void forEachRow(Rows rows, Consumer<double[]> part) {
    double[] counts = new double[size()];
    for (int row = 0; row < rows.count(); row++) {
      Arrays.fill(counts, 0);
      for (int j = 0, first = 0; j < columns.size(); first += bins(columns.get(j++))) {
        boolean filled = columns.get(j).fill().isPresent() && rows.value(row, j + 1) == 1;
        counts[first + bin(columns.get(j), rows.value(row, j))] = filled ? 0 : 1 / unit(first);
      }
      part.accept(counts);
    }
  }

  private static int bin(Domain.Measured column, double value) {
    if (hasLevels(column)) {
      return (int) value;
    }
    double place = (value - column.bounds().least()) / column.bounds().width();
    return place <= 0 ? 0 : place >= 1 ? INNER_BINS + 1 : 1 + (int) (place * INNER_BINS);
  }

  @Override
  double unit(int entry) {
    return Math.sqrt(columns.size());
  }
}
