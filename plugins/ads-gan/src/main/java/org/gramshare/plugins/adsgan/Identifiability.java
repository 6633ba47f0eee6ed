package org.gramshare.plugins.adsgan;

import org.bytedeco.pytorch.Tensor;

/**
 * The identifiability loss, −E‖w·(x − G(x, z))‖. A column's weight is the inverse of its entropy,
 * since a rare trait identifies a person better than a common one.
 */
final class Identifiability {
  /**
   * In nats: that of a flag which a fifth of the people have. Without a floor, a nearly constant
   * column would take all the weight, and be worth getting wrong.
   */
  private static final double LEAST_ENTROPY = 0.5;

  private Identifiability() {}

  /** w, for each slot. Its mean over the columns is 1. */
  static Batch weights(CodedTable table) {
    double mean =
        table.parts().stream().mapToDouble(part -> weight(part.margin())).average().orElseThrow();
    return table.bySlot((margin, k) -> weight(margin) / mean);
  }

  static Tensor loss(Tensor real, Tensor synthetic, Tensor weights) {
    return Torch.lengths(real.sub(synthetic).mul(weights)).mean().neg();
  }

  private static double weight(Margin margin) {
    return 1 / Math.max(LEAST_ENTROPY, margin.entropy());
  }
}
