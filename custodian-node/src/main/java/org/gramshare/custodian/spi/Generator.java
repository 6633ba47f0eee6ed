package org.gramshare.custodian.spi;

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
   * Draws rows. It is called several times, and not always with the same training rows: the
   * membership test holds some of them back. What it learnt from other rows must not show in the
   * result, or that test would miss a leak.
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
}
