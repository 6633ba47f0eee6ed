package org.gramshare.custodian.spi;

import java.util.function.DoubleConsumer;
import java.util.random.RandomGenerator;
import org.gramshare.shared.data.Rows;

/**
 * Makes synthetic rows, for {@code publish --generator NAME}.
 *
 * <p><b>What it sees.</b> Real rows, in the columns to be released and as the spec coded them: all
 * of a small table, or a secret sample of a large one. It must not store them or send them
 * anywhere.
 *
 * <p><b>Guarantees.</b> Its rows meet the same rules as the built-in generator's. The node smooths
 * a number that few real people share, drops copies of rare rows, and recomputes the derived
 * columns. It may keep only some of the rows, to balance the sample.
 *
 * <p><b>Threads.</b> One instance serves one publication, one call at a time. It may use threads of
 * its own.
 *
 * <p><b>Failure.</b> Any exception ends the publication, and nothing is released.
 *
 * <p>This one draws each column by itself:
 *
 * <pre>{@code
 * public Rows generate(Rows training, int count, RandomGenerator random) {
 *   double[][] columns = new double[training.schema().columns().size()][];
 *   for (int j = 0; j < columns.length; j++) {
 *     double[] real = training.column(j);
 *     columns[j] = random.ints(count, 0, real.length).mapToDouble(i -> real[i]).toArray();
 *   }
 *   return Rows.of(training.schema(), columns);
 * }
 * }</pre>
 */
public interface Generator {
  /**
   * What {@code publish --generator} calls it. The release carries this name, so analysts see it.
   */
  String name();

  /**
   * Draws rows. Unless {@link #learn} is overridden, it is called several times, and not always
   * with the same training rows: the membership test holds some of them back. What it learnt from
   * other rows must not show in the result, or that test would miss a leak.
   *
   * @param training the real rows to learn from
   * @param count how many rows to return, which may be more than the sample will have
   * @param random seeded in secret. Take all randomness from it, since a known seed can give real
   *     rows away.
   * @return exactly {@code count} rows under the training rows' schema. Anything else is refused.
   * @throws org.gramshare.shared.GramshareException to tell the steward why it cannot, and what to
   *     do
   */
  Rows generate(Rows training, int count, RandomGenerator random);

  /**
   * Learns once, for several draws. The node draws only through this, so a generator that is slow
   * to train overrides it. It is called for the sample, and again with fewer rows for the
   * membership test, and nothing may pass from one call to the next.
   *
   * @param training the real rows to learn from
   * @param random seeded in secret, as for {@link #generate}
   * @param progress takes the share that is done, on the calling thread: 0 once at the start, and 1
   *     at the end. A quick generator need not call it. If it throws, learning must stop.
   * @throws org.gramshare.shared.GramshareException to tell the steward why it cannot, and what to
   *     do
   * @since 0.2.0
   */
  default Learnt learn(Rows training, RandomGenerator random, DoubleConsumer progress) {
    return (count, secret) -> generate(training, count, secret);
  }

  /**
   * What a generator has learnt from one set of training rows. It is never closed, so it may hold
   * nothing but Java's own memory.
   *
   * @since 0.2.0
   */
  @FunctionalInterface
  interface Learnt {
    /** Draws new rows, under the promises of {@link Generator#generate}. */
    Rows draw(int count, RandomGenerator random);
  }
}
