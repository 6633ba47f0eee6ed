package org.gramshare.plugins.adsgan;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.bytedeco.javacpp.PointerScope;
import org.gramshare.custodian.spi.Generator;
import org.gramshare.shared.data.Rows;

/** A trained generator. Its weights are in Java's memory, so there is nothing to close. */
final class TrainedGan implements Generator.Learnt {
  /**
   * Rows are made so many at a time, however few are wanted, since the margins are fitted to them.
   */
  private static final int BLOCK_ROWS = 4_096;

  private final CodedTable table;
  private final List<Batch> weights;
  private final double glimpse;

  TrainedGan(CodedTable table, List<Batch> weights, double glimpse) {
    this.table = table;
    this.weights = weights;
    this.glimpse = glimpse;
  }

  @Override
  public Rows draw(int count, RandomGenerator random) {
    List<Rows> blocks = new ArrayList<>();
    do {
      blocks.add(table.decode(output(table.real(BLOCK_ROWS, random), random), random));
    } while ((long) blocks.size() * BLOCK_ROWS < count);
    return Rows.concatenate(blocks).slice(0, count);
  }

  /** What the generator makes of each of some coded real rows. */
  Batch output(Batch real, RandomGenerator random) {
    try (PointerScope scope = new PointerScope()) {
      GeneratorNetwork network =
          new GeneratorNetwork(table, weights.stream().map(Torch::tensor).toList(), glimpse);
      Batch output = Torch.batch(network.apply(real, random));
      if (!output.isFinite()) {
        throw Descent.diverged();
      }
      return output;
    }
  }
}
