package org.gramshare.plugins.adsgan;

import java.util.List;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.pytorch.Adam;
import org.bytedeco.pytorch.AdamOptions;
import org.bytedeco.pytorch.Tensor;
import org.bytedeco.pytorch.TensorVector;
import org.gramshare.shared.GramshareException;

/** One network's weights, and Adam to move them. It lives as long as the scope it is made in. */
final class Descent {
  private final List<Tensor> weights;
  private final Adam adam;

  private Descent(List<Tensor> weights, Adam adam) {
    this.weights = weights;
    this.adam = adam;
  }

  /** Adam has a short memory, as is usual in a GAN, where each network's target keeps moving. */
  static Descent from(List<Batch> initial) {
    List<Tensor> weights =
        initial.stream().map(batch -> Torch.tensor(batch).requires_grad_(true)).toList();
    AdamOptions options = new AdamOptions();
    // The pair is a C++ tuple, whose order in memory depends on the platform. The defaults, 0.9 and
    // 0.999, show which is which.
    DoublePointer betas = options.betas();
    int first = betas.get(0) < betas.get(1) ? 0 : 1;
    betas.put(first, 0.5).put(1 - first, 0.9);
    return new Descent(
        weights, new Adam(new TensorVector(weights.toArray(Tensor[]::new)), options));
  }

  List<Tensor> weights() {
    return weights;
  }

  /**
   * Takes one step down a loss.
   *
   * @throws GramshareException if the loss is not finite
   */
  void step(Tensor loss, double learningRate) {
    if (!Float.isFinite(loss.item_float())) {
      throw diverged();
    }
    adam.zero_grad();
    loss.backward();
    adam.param_groups().get(0).options().set_lr(learningRate);
    adam.step();
  }

  static GramshareException diverged() {
    return GramshareException.badInput(
        "The training of ads-gan diverged. Each run starts afresh, so try again, or leave out --generator.");
  }
}
