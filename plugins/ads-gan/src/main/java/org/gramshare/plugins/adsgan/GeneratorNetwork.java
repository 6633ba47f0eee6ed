package org.gramshare.plugins.adsgan;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.bytedeco.pytorch.Tensor;
import org.bytedeco.pytorch.global.torch;

/**
 * G(x, z): turns a real row and noise into a score for each number and a chance for each level.
 *
 * <p>It has only a glimpse of x: a·x plus standard normal noise. Given x itself, the way to be far
 * from x and still look real is to be its mirror image, and whoever mirrors a person finds them in
 * the sample. At most a²·Var(x)/2 nats pass through the noise on average, with Var(x) summed over
 * the slots: that is the capacity of a Gaussian channel. A coded column's variance is at most 1.
 */
final class GeneratorNetwork {
  /** Log odds are held within this, so that no chance is 0 or overflows in single precision. */
  private static final double MOST_LOG_ODDS = 30;

  /** The layers' output at the start, beside the shortcut's. */
  private static final double QUIET = 0.1;

  private final Perceptron layers;
  private final Tensor shortcut;
  private final Tensor isNumber;
  private final Tensor isLevel;
  private final Tensor columnOfSlot;
  private final double signal;

  /** Takes weights of the shapes that {@link #initial} gives. */
  GeneratorNetwork(CodedTable table, List<Tensor> weights, double glimpse) {
    this.layers = new Perceptron(weights.subList(1, weights.size()));
    this.shortcut = weights.get(0);
    this.isNumber =
        Torch.tensor(table.bySlot((margin, k) -> margin instanceof NumberMargin ? 1 : 0));
    this.isLevel = Torch.tensor(table.bySlot((margin, k) -> margin instanceof LevelMargin ? 1 : 0));
    this.columnOfSlot = Torch.tensor(columnOfSlot(table));
    this.signal = Math.sqrt(2 * glimpse / table.parts().size());
  }

  /**
   * Weights to start from, which give nearly independent columns with the real margins. A linear
   * shortcut goes round the layers, since most of a table's dependence is linear in normal scores.
   */
  static List<Batch> initial(CodedTable table, int hidden, RandomGenerator random) {
    int width = table.width();
    Batch shortcut = new Batch(2 * width, width);
    IntStream.range(0, width).forEach(slot -> shortcut.set(slot, slot, 1));
    List<Batch> weights = new ArrayList<>(List.of(shortcut));
    weights.addAll(Perceptron.initial(random, 2 * width, hidden, hidden));
    weights.add(Batch.normal(hidden, width, QUIET / Math.sqrt(hidden), random));
    weights.add(
        table.bySlot(
            (margin, k) ->
                margin instanceof LevelMargin levels
                    ? Math.log(levels.share(k) + 0.5 / table.people())
                    : 0));
    return weights;
  }

  /** The output for some real rows. */
  Tensor apply(Batch real, RandomGenerator random) {
    Tensor input = Torch.tensor(input(real, random));
    Tensor scores = torch.addmm(layers.apply(input), input, shortcut);
    Tensor odds =
        torch.hardtanh(scores, Torch.scalar(-MOST_LOG_ODDS), Torch.scalar(MOST_LOG_ODDS)).exp();
    Tensor chances = odds.div(odds.mm(columnOfSlot).mm(columnOfSlot.t()));
    return scores.mul(isNumber).addcmul(chances, isLevel);
  }

  /** z, and then the glimpse of x, scaled to about the same spread. */
  private Batch input(Batch real, RandomGenerator random) {
    int width = real.width();
    Batch input = Batch.normal(real.rows(), 2 * width, 1, random);
    double scale = 1 / Math.hypot(1, signal);
    for (int row = 0; row < real.rows(); row++) {
      for (int slot = 0; slot < width; slot++) {
        double noise = input.get(row, width + slot);
        input.set(row, width + slot, scale * (signal * real.get(row, slot) + noise));
      }
    }
    return input;
  }

  /** Indicators, by which one product sums the odds of every factor at once. */
  private static Batch columnOfSlot(CodedTable table) {
    Batch indicators = new Batch(table.width(), table.parts().size());
    for (int j = 0; j < indicators.width(); j++) {
      CodedTable.Part part = table.parts().get(j);
      for (int k = 0; k < part.margin().width(); k++) {
        indicators.set(part.slot() + k, j, 1);
      }
    }
    return indicators;
  }
}
