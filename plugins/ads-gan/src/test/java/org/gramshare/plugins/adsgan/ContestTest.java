package org.gramshare.plugins.adsgan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.pytorch.global.torch;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Short trainings: their randomness, progress, memory and failures. */
class ContestTest {
  private static final CodedTable TABLE = CodedTable.of(Tables.patients(200, 1));
  private static final Settings SHORT = settings(1e-3);

  @BeforeAll
  static void load() {
    Torch.load();
  }

  @Test
  void theSecretAloneDecidesTheSample() {
    torch.manual_seed(1);
    double[][] first = sample(TABLE, 7).slots();
    torch.manual_seed(2);
    CompletableFuture<Rows> meanwhile =
        CompletableFuture.supplyAsync(() -> sample(TABLE, 7), task -> new Thread(task).start());

    assertThat(sample(TABLE, 7).slots()).isDeepEqualTo(first);
    assertThat(meanwhile.join().slots()).isDeepEqualTo(first);
    assertThat(sample(TABLE, 8).column(0)).isNotEqualTo(first[0]);
  }

  @Test
  void progressRisesFromZeroToOne() {
    List<Double> shares = new ArrayList<>();

    Contest.run(TABLE, SHORT, new SplittableRandom(1), shares::add);

    assertThat(shares).startsWith(0.0).endsWith(1.0).isSorted().doesNotHaveDuplicates().hasSize(21);
  }

  @Test
  void noTensorOutlivesATrainingHoweverItEnds() {
    sample(TABLE, 1);
    long before = Pointer.totalCount();

    sample(TABLE, 1);
    assertThatThrownBy(
            () ->
                Contest.run(
                    TABLE,
                    SHORT,
                    new SplittableRandom(1),
                    share -> {
                      if (share > 0.5) {
                        throw new IllegalStateException("stopped");
                      }
                    }))
        .hasMessage("stopped");

    assertThat(Pointer.totalCount()).isLessThanOrEqualTo(before);
  }

  @Test
  void divergenceIsAnErrorWithACure() {
    assertThatThrownBy(
            () -> Contest.run(TABLE, settings(1e12), new SplittableRandom(1), share -> {}))
        .isInstanceOf(GramshareException.class)
        .hasMessageContainingAll("diverged", "try again");
  }

  @Test
  void tinyAndConstantTablesAreLearnt() {
    assertThat(sample(CodedTable.of(Tables.of(new double[] {2.5})), 1).column(0)).containsOnly(2.5);
    Rows sample = sample(CodedTable.of(Tables.of(new double[] {1, 1}, new double[] {7, 7})), 1);
    assertThat(sample.column(0)).containsOnly(1);
    assertThat(sample.column(1)).containsOnly(7);
  }

  private static Settings settings(double learningRate) {
    return new Settings(20, 16, learningRate, Settings.IDENTIFIABILITY, Settings.GLIMPSE);
  }

  private static Rows sample(CodedTable table, long secret) {
    SplittableRandom random = new SplittableRandom(secret);
    return Contest.run(table, SHORT, random, share -> {}).draw(50, random);
  }
}
