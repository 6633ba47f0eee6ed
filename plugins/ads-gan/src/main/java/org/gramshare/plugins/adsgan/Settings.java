package org.gramshare.plugins.adsgan;

/**
 * How a GAN is trained.
 *
 * @param steps updates of the generator
 * @param hidden units in each hidden layer
 * @param learningRate the generator's at the start. It falls evenly to zero, so that the two
 *     networks settle
 * @param identifiability λ, the weight of the reward for distance from the real row
 * @param glimpse the most that the generator sees of a real row, on average, in nats
 */
record Settings(
    int steps, int hidden, double learningRate, double identifiability, double glimpse) {
  /** The authors' own. */
  static final double IDENTIFIABILITY = 0.1;

  /** Enough to pick one person from about e², or 7, and far too little to pick one from a table. */
  static final double GLIMPSE = 2;

  /**
   * The settings for a table of so many rows and coded slots. A smaller table never passes through
   * the networks less often, so the membership test, which trains on part of the rows, does not
   * understate what is learnt by heart.
   */
  static Settings of(int people, int width) {
    return new Settings(
        Math.max(500, Math.min(4_000, people / 2)),
        Math.max(64, Math.min(256, 2 * width)),
        1e-3,
        IDENTIFIABILITY,
        GLIMPSE);
  }
}
