package org.gramshare.plugins.adsgan;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.bytedeco.pytorch.BoolOptional;
import org.bytedeco.pytorch.Tensor;
import org.bytedeco.pytorch.TensorVector;
import org.bytedeco.pytorch.global.torch;

/** D(x): scores how real a coded row looks, as in WGAN-GP (Gulrajani and others, 2017). */
final class Critic {
  /** The weight of the gradient penalty, as in both papers. */
  private static final double PENALTY = 10;

  private final Perceptron layers;

  /** Takes weights of the shapes that {@link #initial} gives. */
  Critic(List<Tensor> weights) {
    this.layers = new Perceptron(weights);
  }

  static List<Batch> initial(int width, int hidden, RandomGenerator random) {
    return Perceptron.initial(random, width, hidden, hidden, 1);
  }

  /** The mean score of some rows. */
  Tensor score(Tensor rows) {
    return layers.apply(rows).mean();
  }

  /** E D(x̂) − E D(x) + 10·E(‖∇D‖ − 1)², with the slope taken between each x and its x̂. */
  Tensor loss(Tensor real, Tensor synthetic, RandomGenerator random) {
    Batch shares = new Batch((int) real.size(0), 1);
    IntStream.range(0, shares.rows()).forEach(row -> shares.set(row, 0, random.nextDouble()));
    Tensor between = torch.lerp(real, synthetic, Torch.tensor(shares)).requires_grad_(true);
    Tensor slopes =
        torch
            .grad(
                new TensorVector(layers.apply(between).sum()),
                new TensorVector(between),
                new TensorVector(),
                new BoolOptional(true),
                /* create_graph= */ true,
                /* allow_unused= */ false)
            .get(0);
    Tensor penalty = Torch.lengths(slopes).sub(Torch.scalar(1)).square().mean();
    return score(synthetic).sub(score(real)).add(penalty.mul(Torch.scalar(PENALTY)));
  }
}
