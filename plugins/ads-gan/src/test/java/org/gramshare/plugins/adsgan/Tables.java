package org.gramshare.plugins.adsgan;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/** Simulated tables. */
final class Tables {
  static final int AGE = 0;
  static final int RISK = 1;
  static final int STAY = 2;
  static final int VISITS = 3;
  static final int WARD = 4;
  static final int DIED = 5;

  private Tables() {}

  /**
   * Risk is U-shaped in age, the stay is skewed and grows with age, and most people have no visits.
   * The old go to the second ward, one in a hundred to the third, and nobody to the fourth. Deaths
   * are mostly in the second.
   */
  static Rows patients(int count, long seed) {
    Random random = new Random(seed);
    double[][] columns = new double[6][count];
    for (int i = 0; i < count; i++) {
      double age = random.nextGaussian();
      columns[AGE][i] = 60 + 10 * age;
      columns[RISK][i] = age * age + 0.3 * random.nextGaussian();
      columns[STAY][i] = Math.exp(age + random.nextGaussian());
      columns[VISITS][i] = random.nextDouble() < 0.7 ? 0 : 1 + random.nextInt(4);
      columns[WARD][i] = i % 100 == 0 ? 2 : age + random.nextGaussian() > 0 ? 1 : 0;
      columns[DIED][i] = random.nextDouble() < (columns[WARD][i] == 1 ? 0.5 : 0.1) ? 1 : 0;
    }
    return Rows.of(
        new Schema(
            List.of(
                Column.describing("age", columns[AGE]),
                Column.describing("risk", columns[RISK]),
                Column.describing("stay", columns[STAY]),
                Column.describing("visits", columns[VISITS]),
                Column.factor("ward", List.of("general", "geriatric", "burns", "closed")),
                Column.describing("died", columns[DIED]))),
        columns);
  }

  /** Independent standard normal columns. */
  static Rows normal(int count, int width, long seed) {
    Random random = new Random(seed);
    double[][] columns = new double[width][];
    Arrays.setAll(columns, j -> DoubleStream.generate(random::nextGaussian).limit(count).toArray());
    return of(columns);
  }

  static Rows of(double[]... columns) {
    return Rows.of(
        new Schema(
            IntStream.range(0, columns.length)
                .mapToObj(j -> Column.describing("x" + j, columns[j]))
                .toList()),
        columns);
  }
}
