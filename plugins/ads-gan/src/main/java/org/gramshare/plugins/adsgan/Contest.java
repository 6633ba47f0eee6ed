package org.gramshare.plugins.adsgan;

import java.util.function.DoubleConsumer;
import java.util.random.RandomGenerator;
import org.bytedeco.javacpp.PointerScope;
import org.bytedeco.pytorch.Tensor;
import org.gramshare.shared.GramshareException;

/** Trains the generator and the critic against each other. */
final class Contest {
  private static final int BATCH_ROWS = 128;

  /** Updates of the critic for each of the generator. */
  private static final int CRITIC_STEPS = 3;

  /** The critic's learning rate over the generator's. One that lags is chased round in circles. */
  private static final double CRITIC_PACE = 10;

  private final CodedTable table;
  private final Settings settings;
  private final RandomGenerator random;
  private final Descent ofGenerator;
  private final Descent ofCritic;
  private final GeneratorNetwork generator;
  private final Critic critic;
  private final Tensor identifying;

  private Contest(CodedTable table, Settings settings, RandomGenerator random) {
    this.table = table;
    this.settings = settings;
    this.random = random;
    this.ofGenerator = Descent.from(GeneratorNetwork.initial(table, settings.hidden(), random));
    this.ofCritic = Descent.from(Critic.initial(table.width(), settings.hidden(), random));
    this.generator = new GeneratorNetwork(table, ofGenerator.weights(), settings.glimpse());
    this.critic = new Critic(ofCritic.weights());
    this.identifying = Torch.tensor(Identifiability.weights(table));
  }

  /**
   * Trains, and frees all native memory, however it ends. PyTorch must be loaded.
   *
   * @throws GramshareException if it diverges
   */
  static TrainedGan run(
      CodedTable table, Settings settings, RandomGenerator random, DoubleConsumer progress) {
    try (PointerScope whole = new PointerScope()) {
      Contest contest = new Contest(table, settings, random);
      int shown = -1;
      for (int step = 0; step < settings.steps(); step++) {
        int percent = 100 * step / settings.steps();
        if (percent > shown) {
          shown = percent;
          progress.accept(percent / 100.0);
        }
        try (PointerScope ofStep = new PointerScope()) {
          contest.step(settings.learningRate() * (1 - (double) step / settings.steps()));
        }
      }
      progress.accept(1);
      return new TrainedGan(
          table,
          contest.ofGenerator.weights().stream().map(Torch::batch).toList(),
          settings.glimpse());
    }
  }

  private void step(double learningRate) {
    for (int i = 0; i < CRITIC_STEPS; i++) {
      Batch real = table.real(BATCH_ROWS, random);
      Tensor synthetic = withLevelsChosen(generator.apply(real, random));
      ofCritic.step(critic.loss(Torch.tensor(real), synthetic, random), learningRate * CRITIC_PACE);
    }
    Batch real = table.real(BATCH_ROWS, random);
    Tensor output = generator.apply(real, random);
    // A draw has no slope, so it borrows that of its chances: the straight-through estimator.
    Tensor synthetic = withLevelsChosen(output).add(output.sub(output.detach()));
    Tensor nearness = Identifiability.loss(Torch.tensor(real), synthetic, identifying);
    ofGenerator.step(
        nearness.mul(Torch.scalar(settings.identifiability())).sub(critic.score(synthetic)),
        learningRate);
  }

  private Tensor withLevelsChosen(Tensor output) {
    return Torch.tensor(table.withLevelsChosen(Torch.batch(output), random));
  }
}
