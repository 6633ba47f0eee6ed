package org.gramshare.plugins.adsgan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.validation.accuracy.Attacks;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What the identifiability loss does, and the leak that it would open by itself. */
class IdentifiabilityTest {
  private static final int WIDTH = 10;
  private static final Rows MEMBERS = Tables.normal(300, WIDTH, 1);
  private static final CodedTable TABLE = CodedTable.of(MEMBERS);

  /** So many nats that the noise is a hundredth of the row. */
  private static final double WHOLE_ROW = WIDTH * 1e4 / 2;

  @BeforeAll
  static void load() {
    Torch.load();
  }

  /** The ratio has a standard error of 0.004. */
  @Test
  void theLossMovesEachRowAwayFromThePersonItCameFrom() {
    Settings usual = Settings.of(TABLE.people(), TABLE.width());

    assertThat(distanceOverStrangers(train(usual.steps(), 0, usual.glimpse())))
        .isCloseTo(1, within(0.015));
    assertThat(
            distanceOverStrangers(train(usual.steps(), usual.identifiability(), usual.glimpse())))
        .isGreaterThan(1.02);
  }

  /**
   * A heavier loss learns the mirror in a test's time, as the usual one does in a large table's
   * training. With 300 people on each side, an AUC has a standard error of 0.024.
   */
  @Test
  void aGlimpseKeepsTheSampleFromMirroringItsMembers() {
    assertThat(mirrorAttack(train(1_000, 0.5, WHOLE_ROW))).isGreaterThan(0.65);
    assertThat(mirrorAttack(train(1_000, 0.5, Settings.GLIMPSE))).isLessThan(0.6);
  }

  @Test
  void aColumnWeighsTheInverseOfItsEntropyDownToAFloor() {
    double[] number = IntStream.range(0, 100).mapToDouble(i -> i).toArray();
    double[] even = Arrays.stream(number).map(i -> i % 2).toArray();
    double[] rare = Arrays.stream(number).map(i -> i == 0 ? 1 : 0).toArray();

    Batch weights = Identifiability.weights(CodedTable.of(Tables.of(number, even, rare)));

    double mean = (1 / Math.log(10) + 1 / Math.log(2) + 1 / 0.5) / 3;
    assertThat((double) weights.get(0, 0)).isCloseTo(1 / Math.log(10) / mean, within(1e-6));
    assertThat((double) weights.get(0, 1)).isCloseTo(1 / Math.log(2) / mean, within(1e-6));
    assertThat((double) weights.get(0, 3)).isCloseTo(1 / 0.5 / mean, within(1e-6));
  }

  private static TrainedGan train(int steps, double identifiability, double glimpse) {
    Settings usual = Settings.of(TABLE.people(), TABLE.width());
    return Contest.run(
        TABLE,
        new Settings(steps, usual.hidden(), usual.learningRate(), identifiability, glimpse),
        new SplittableRandom(1),
        share -> {});
  }

  /** A ratio, so that merely spreading the rows out does not count. */
  private static double distanceOverStrangers(TrainedGan gan) {
    SplittableRandom random = new SplittableRandom(2);
    Batch people = TABLE.real(5_000, random);
    Batch output = gan.output(people, random);
    return distance(people, output) / distance(TABLE.real(5_000, random), output);
  }

  private static double distance(Batch a, Batch b) {
    return IntStream.range(0, a.rows())
        .mapToDouble(
            row ->
                IntStream.range(0, a.width())
                    .mapToDouble(slot -> Math.pow(a.get(row, slot) - b.get(row, slot), 2))
                    .sum())
        .map(Math::sqrt)
        .sum();
  }

  /** The AUC of nearness to the sample, once the sample is mirrored in the mean. */
  private static double mirrorAttack(TrainedGan gan) {
    Rows sample = gan.draw(1_000, new SplittableRandom(3));
    double[][] mirrored = new double[WIDTH][];
    Arrays.setAll(mirrored, j -> Arrays.stream(sample.column(j)).map(value -> -value).toArray());
    return Attacks.membership(
        MEMBERS, Tables.normal(300, WIDTH, 2), Tables.of(mirrored), Moments.of(MEMBERS));
  }
}
