package org.gramshare.custodian.spi;

import java.util.random.RandomGenerator;
import org.gramshare.shared.data.Rows;

/** Makes synthetic rows. Its sample meets the same rules as the built-in generator's. */
public interface Generator {
  /** What {@code publish --generator} calls it. The release carries this name. */
  String name();

  /**
   * Draws rows under the training rows' schema. Derived columns are recomputed afterwards. It is
   * also run on half of the rows, for the membership test.
   *
   * @param random seeded in secret
   */
  Rows generate(Rows training, int count, RandomGenerator random);
}
