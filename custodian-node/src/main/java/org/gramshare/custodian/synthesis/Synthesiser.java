package org.gramshare.custodian.synthesis;

import static org.gramshare.shared.Reason.BAD_SAMPLE;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import org.gramshare.custodian.spi.Generator;
import org.gramshare.shared.data.Rows;

/** A generator that has learnt from its training rows. */
public interface Synthesiser {
  /** Draws rows, with their derived columns. */
  Rows draw(int count, SplittableRandom random);

  /** Draws rows that have one level of a factor or flag, if the generator can steer. */
  default Rows drawWith(int column, int level, int count, SplittableRandom random) {
    return draw(count, random);
  }

  /** A plugin, whose output is held to the schema, and to no single person's number. */
  static Synthesiser of(
      Generator plugin, Rows training, SplittableRandom secret, DoubleConsumer progress) {
    Generator.Learnt learnt = plugin.learn(training, secret, progress);
    return (count, random) -> {
      Rows rows = learnt.draw(count, random);
      if (!rows.schema().equals(training.schema()) || rows.count() != count) {
        throw BAD_SAMPLE.error(
            "The generator '%s' must return %,d rows under the training rows' schema."
                .formatted(plugin.name(), count));
      }
      double[][] columns = new double[rows.schema().columns().size()][];
      Arrays.setAll(columns, rows::column);
      return OwnValues.removed(rows, training, random)
          .orElseGet(() -> Rows.deriving(rows.schema(), columns));
    };
  }
}
