package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gramshare.analyst.bootstrap.BootstrapVersion;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.junit.jupiter.api.Test;

class BootstrapVersion2Test {
  private static final Glm MODEL = Glm.of("y ~ x", Family.poisson());

  /** Sorted by x, so that bundles of unshuffled rows would be too alike. */
  private static SiteData site(int rows) {
    Random random = new Random(rows);
    double[] x = random.doubles(rows, -1.5, 1.5).sorted().toArray();
    double[] y =
        Arrays.stream(x).map(own -> Math.floor(2 * random.nextDouble() * Math.exp(own))).toArray();
    Rows sample =
        Rows.deriving(
            new Schema(List.of(Column.describing("x", x), Column.describing("y", y))),
            new double[][] {x, y});
    return new SiteData("site", Moments.of(sample), sample);
  }

  private static double synthesis(Glm model, SiteData site) {
    Coefficient slope = model.fitUnverified(List.of(site)).coefficient("x");
    return slope.synthesisShare() * slope.standardError() * slope.standardError();
  }

  @Test
  void aSmallSampleGetsVersion1sDraws() {
    SiteData site = site(8_191);

    assertThat(synthesis(MODEL.draws(50), site))
        .isEqualTo(synthesis(MODEL.draws(50).bootstrapVersion(BootstrapVersion.V1), site));
  }

  /** The ratio of two means over 8,000 draws has a standard deviation of 2.4%, so 10% is four. */
  @Test
  void bundlesGiveTheVarianceOfSingleRows() {
    SiteData site = site(17_001);
    ToDoubleFunction<BootstrapVersion> mean =
        version ->
            IntStream.range(0, 8)
                .mapToDouble(seed -> synthesis(MODEL.seed(seed).bootstrapVersion(version), site))
                .average()
                .orElseThrow();
    double single = mean.applyAsDouble(BootstrapVersion.V1);

    assertThat(mean.applyAsDouble(BootstrapVersion.V2))
        .isNotEqualTo(single)
        .isCloseTo(single, withinPercentage(10));
  }

  /** Stored studies replay this, so never update it: other numbers need another version. */
  @Test
  void itsDrawsAreAFormat() {
    assertThat(synthesis(MODEL.draws(100).seed(7), site(17_001)))
        .isCloseTo(9.725545252937503E-4, withinPercentage(1e-8));
  }
}
