package org.gramshare.plugins.adsgan;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.bytedeco.pytorch.Tensor;
import org.bytedeco.pytorch.global.torch;

/**
 * Dense layers with SiLU between them. Being smooth, it lets a critic see correlations sooner than
 * a rectifier does. It lives as long as the scope it is made in.
 */
final class Perceptron {
  /** Each layer's matrix, and then its biases. */
  private final List<Tensor> weights;

  Perceptron(List<Tensor> weights) {
    this.weights = weights;
  }

  /**
   * Weights to start from, for layers of these sizes. Each layer about keeps its input's spread.
   */
  static List<Batch> initial(RandomGenerator random, int... sizes) {
    List<Batch> weights = new ArrayList<>();
    for (int i = 1; i < sizes.length; i++) {
      weights.add(Batch.normal(sizes[i - 1], sizes[i], Math.sqrt(1.0 / sizes[i - 1]), random));
      weights.add(new Batch(1, sizes[i]));
    }
    return weights;
  }

  Tensor apply(Tensor rows) {
    Tensor layer = torch.addmm(weights.get(1), rows, weights.get(0));
    for (int i = 2; i < weights.size(); i += 2) {
      layer = torch.addmm(weights.get(i + 1), torch.silu(layer), weights.get(i));
    }
    return layer;
  }
}
