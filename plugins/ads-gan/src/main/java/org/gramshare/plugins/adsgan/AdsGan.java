package org.gramshare.plugins.adsgan;

import java.util.function.DoubleConsumer;
import java.util.random.RandomGenerator;
import org.gramshare.custodian.spi.Generator;
import org.gramshare.shared.data.Rows;

/**
 * {@code publish --generator ads-gan}. It keeps no state, and works on the caller's thread.
 * PyTorch's own random generator, which all threads share, is never used.
 */
public final class AdsGan implements Generator {
  @Override
  public String name() {
    return "ads-gan";
  }

  @Override
  public Rows generate(Rows training, int count, RandomGenerator random) {
    return learn(training, random, share -> {}).draw(count, random);
  }

  @Override
  public Learnt learn(Rows training, RandomGenerator random, DoubleConsumer progress) {
    Torch.load();
    CodedTable table = CodedTable.of(training);
    return Contest.run(table, Settings.of(table.people(), table.width()), random, progress);
  }
}
