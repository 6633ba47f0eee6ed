package org.gramshare.plugins.adsgan;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.gramshare.shared.data.Column;

/**
 * One measured column's own distribution. It codes the real values for the networks, and gives the
 * generator's output that distribution back, so the networks need only learn how columns go
 * together.
 */
sealed interface Margin permits NumberMargin, LevelMargin {
  static Margin of(Column column, double[] values) {
    return switch (column.type()) {
      case NUMBER, WHOLE -> NumberMargin.of(column, values);
      case FLAG -> LevelMargin.of(2, values);
      case FACTOR -> LevelMargin.of(column.levels().size(), values);
    };
  }

  /** Its slots in a coded row. */
  int width();

  /** Writes a real row's slots, from a place on. */
  void code(int person, float[] coded, int from);

  /** The discrete entropy of the real values, in nats. */
  double entropy();

  /** A value for each row of the generator's output, in which its slots start at {@code slot}. */
  double[] decode(Batch output, int slot, RandomGenerator random);

  /** −Σ p log p. */
  static double entropyOf(double[] shares) {
    return -Arrays.stream(shares).filter(p -> p > 0).map(p -> p * Math.log(p)).sum();
  }
}
