package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gramshare.analyst.bootstrap.BootstrapVersion;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Stored studies replay these draws. The expected shares of the variance are those that release 0.1
 * (commit f06cf37) computes, so never update them: other numbers need another version.
 */
class BootstrapVersion1Test {
  /** Rounding in double precision passes, and a change in single precision does not. */
  private static final double TOLERANCE = 1e-10;

  private static final SiteData SITE = Cases.site("site1");

  private static Fit assertShares(Glm model, SiteData site, double age, double stage) {
    Fit fit =
        model.bootstrapVersion(BootstrapVersion.V1).draws(100).seed(7).fitUnverified(List.of(site));

    Cases.assertRelative(
        new double[] {
          fit.coefficient("age").synthesisShare(), fit.coefficient("stageIII").synthesisShare()
        },
        new double[] {age, stage},
        TOLERANCE);
    return fit;
  }

  @ParameterizedTest
  @CsvSource({
    "died, binomial, logit, MODEL, 0.006417702703868062, 0.003902811480820443",
    "died, binomial, probit, MODEL, 0.006809685247421992, 0.00350549456008018",
    "visits, poisson, log, ROBUST, 0.16909225065315175, 0.09170149518492517",
    "visits, quasipoisson, log, MODEL, 0.1334388568313285, 0.07158860340477378",
    "cost, gamma, inverse, ROBUST, 0.11847874168189679, 0.06583665004867133"
  })
  void eachWayOfDrawingIsThatOfTheRelease(
      String outcome,
      String family,
      String link,
      Glm.StandardErrors errors,
      double age,
      double stage) {
    assertShares(
        Glm.of(outcome + " ~ age + stage", Family.named(family).withLink(Link.named(link)))
            .standardErrors(errors),
        SITE,
        age,
        stage);
  }

  @ParameterizedTest
  @CsvSource({
    "20, BOOTSTRAP_REWEIGHTED, 0.7220616203917406, 0.9928283545061363",
    "22, DRAWS_LEFT_OUT, 0.6240653279748488, 0.97766054320616"
  })
  void soIsWhatFollowsWhenResamplesMissALevel(
      int rows, WarningReason reason, double age, double stage) {
    SiteData thin = new SiteData(SITE.site(), SITE.moments(), SITE.sample().slice(0, rows));

    Fit fit = assertShares(Glm.of("visits ~ age + stage", Family.poisson()), thin, age, stage);

    assertThat(fit.warningDetails()).extracting(Warning::reason).contains(reason);
  }
}
