package org.gramshare.custodian.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigInteger;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.custodian.table.BoundedTable;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.data.Standardisation;
import org.gramshare.shared.data.Weighting;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.text.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** That no row can move a sum further than the noise is scaled for. */
class CuratorTest {
  private static final String SPEC =
      """
      version: 1
      outcomes: {y: poisson}
      columns:
        a: {bottom: -50, top: 50}
        b: {bottom: -50, top: 50, missing: fill, fill: 0}
        y: {bottom: 0, top: 1}
      """;

  @TempDir Path folder;

  private BoundedTable read(String rows) {
    WholeFile.write(folder.resolve("t.csv"), "a,b,y\n" + rows);
    WholeFile.write(folder.resolve("t.yaml"), SPEC);
    return BoundedTable.read(
        folder.resolve("t.csv").toString(),
        DatasetSpec.of(Setting.read(folder.resolve("t.yaml"))),
        unused -> {});
  }

  /** The slots a, b, b_missing and y as they are, with C = √26. */
  private static Weighting weighting() {
    return new Weighting(
        new Standardisation(new double[4], new double[][] {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}}),
        new int[] {0, 1, 2, 3},
        Math.sqrt(26));
  }

  private double length(Function<Domain, Query> query, String row) {
    try (BoundedTable table = read(row + "\n")) {
      long[] sum = table.aggregate(new GridSum(query.apply(table.domain()))).orElseThrow();
      return Math.sqrt((double) Arrays.stream(sum).map(steps -> steps * steps).sum())
          / GridSum.STEPS;
    }
  }

  @Test
  void aRowAtTheRadiusUsesAllOfEachSensitivityAndNoMore() {
    List<Function<Domain, Query>> queries =
        List.of(
            Counts::new,
            unused -> Products.ofCovariates(weighting()),
            unused -> Products.withOutcome(weighting(), 4),
            unused -> Products.amongOutcomes(weighting(), new int[] {4}),
            unused ->
                new Remainders(
                    weighting(), Link.LOG, new double[] {0, 9, 0, 0, 0}, new double[5], 2));
    for (Function<Domain, Query> query : queries) {
      assertThat(length(query, "3,4,1")).isBetween(1 - 1e-5, 1.0);
      for (String row : List.of("50,-50,1", "1e300,1e300,9", "0,,1", "-0.1,0.2,0")) {
        assertThat(length(query, row)).isLessThanOrEqualTo(1);
      }
    }
  }

  @Test
  void whateverAQueryComputesIsBroughtWithinTheGrid() {
    Random random = new Random(1);
    double[] odd = {
      0,
      1,
      -1,
      1e-9,
      0.5,
      Math.nextUp(1.0),
      1e200,
      Double.MAX_VALUE,
      Double.NaN,
      Double.POSITIVE_INFINITY
    };
    for (int trial = 0; trial < 5_000; trial++) {
      double[] part =
          DoubleStream.generate(
                  () ->
                      random.nextInt(3) == 0
                          ? odd[random.nextInt(odd.length)]
                          : random.nextGaussian())
              .limit(1 + random.nextInt(12))
              .toArray();
      long[] steps = new long[part.length];
      GridSum.onGrid(part, steps);
      assertThat(
              Arrays.stream(steps)
                  .mapToObj(step -> BigInteger.valueOf(step).pow(2))
                  .reduce(BigInteger.ZERO, BigInteger::add))
          .isLessThanOrEqualTo(BigInteger.valueOf(GridSum.STEPS).pow(2));
    }
  }

  /** Over 2,000 answers an SD is known to 1.6%, and the limit is five times that. */
  @Test
  void theNoiseHasTheSizeThatRhoAsksForAndRhoRunsOut() throws NoSuchAlgorithmException {
    try (BoundedTable table = read("3,4,1\n1,,0\n")) {
      Curator curator =
          new Curator(table, new Guarantee(1, 1e-6, 1_000), DiscreteGaussianTest.seeded(1));
      Query query = Products.withOutcome(weighting(), 4);
      List<Curator.Answer> answers =
          Stream.generate(() -> curator.ask(query, 1 / 2_000.0)).limit(2_000).toList();

      // Each has ρ = 1/2, so σ is the sensitivity C. The exact sum of a times y is 3.
      assertThat(answers.get(0).deviations()[1]).isCloseTo(Math.sqrt(26), within(1e-9));
      assertThat(
              Math.sqrt(
                  answers.stream()
                      .mapToDouble(answer -> Math.pow(answer.sums()[1] - 3, 2))
                      .average()
                      .orElseThrow()))
          .isCloseTo(Math.sqrt(26), withinPercentage(8));
      assertThatIllegalStateException().isThrownBy(() -> curator.ask(query, 1e-6));
    }
  }
}
