package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.UNSUITABLE_KIND;
import static org.gramshare.shared.WarningReason.ASSUMED_SHAPE;
import static org.gramshare.shared.WarningReason.SHARED_INTERCEPT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.data.Stratum;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Combination;

/** What a consortium's release can be used for, and what its analyst should know. */
record ConsortiumLimits(Strata strata, Glm model) {
  /**
   * With under this share of the people, sites whose risk and columns are both half a standard
   * deviation off move a slope by under 0.025 of one.
   */
  private static final double FEW_PEOPLE = 0.1;

  /**
   * Under a log link, borrowing a tenth of the sample moved a slope by 0.7 standard errors in
   * simulations, and a skewness of 1.5 by 0.4 more.
   */
  private static final double FEW_BORROWED = 0.05;

  private static final double SKEWED = 1;

  /**
   * @throws GramshareException if the model needs more than the release has
   */
  void check() {
    Family family = model.family();
    if (model.estimator() != Glm.Estimator.CORRECTED && model.estimator() != Glm.Estimator.NAIVE) {
      throw UNSUITABLE_KIND.error(
          "A consortium's release has only the corrected estimator, and the naive one for comparison.");
    }
    boolean followsFromGram =
        model.standardErrors() == Glm.StandardErrors.MODEL
            && (family.isLinear() || (family.link().equals(Link.LOGIT) && !family.hasDispersion()));
    if (!strata.hasMembersSample() && !followsFromGram) {
      throw UNSUITABLE_KIND.error(
          "No member of this consortium could give a sample, so nothing shows the shape of its columns. That allows only linear and logistic regression, with model-based standard errors.");
    }
  }

  /**
   * The release as one site, for a common intercept. Its sample has each stratum in proportion, and
   * no row twice.
   */
  SiteData asOneSite(SiteData whole) {
    if (!strata.hasMembersSample() || strata.all().size() == 1) {
      return whole;
    }
    List<Stratum> own = strata.all().stream().filter(stratum -> !stratum.isShared()).toList();
    List<Rows> samples = strata.split(whole.sample());
    double ratio =
        own.stream().mapToDouble(Stratum::sampleRows).sum()
            / (double) own.stream().mapToLong(Stratum::rows).sum();
    return new SiteData(
        whole.site(),
        whole.moments(),
        Rows.concatenate(
            IntStream.range(0, own.size())
                .mapToObj(
                    k ->
                        samples
                            .get(k)
                            .slice(
                                0,
                                (int)
                                    Math.min(
                                        own.get(k).sampleRows(),
                                        Math.ceil(ratio * (double) own.get(k).rows()))))
                .toList()));
  }

  List<Warning> warnings(SiteModel whole) {
    List<Warning> warnings = new ArrayList<>();
    double people = (double) strata.all().stream().mapToLong(Stratum::rows).sum();
    if (!model.hasCommonIntercept() && (double) strata.rowsWithoutMeans() > FEW_PEOPLE * people) {
      warnings.add(
          SHARED_INTERCEPT
              .warning(
                  "Shared intercept: %.0f%% of the people are at sites that share one intercept, and whose own means are not in the release. The slopes are not adjusted for how those sites differ."
                      .formatted(100 * (double) strata.rowsWithoutMeans() / people))
              .with("rows", strata.rowsWithoutMeans()));
    }
    long shared = strata.shared().map(Stratum::rows).orElse(0L);
    if (!model.family().isLinear() && 2 * (double) shared > people) {
      warnings.add(
          ASSUMED_SHAPE
              .warning(
                  (strata.hasMembersSample()
                          ? "Assumed shape: most of the people are at small sites, whose sample is borrowed from the larger ones."
                          : "Assumed shape: no member could give a sample, so it was made from the Gram matrix alone.")
                      + " The intervals do not allow for that. Strong effects of skewed columns can be off.")
              .with("rows", shared));
    }
    Link link = model.family().link();
    if (!model.family().isLinear() && Double.isInfinite(link.upperLimit())) {
      List<String> skewed = skewed(whole);
      if (!skewed.isEmpty() || (double) shared > FEW_BORROWED * people) {
        warnings.add(
            ASSUMED_SHAPE
                .warning(
                    "Assumed shape: under the %s link the fit rests on the columns' tails, which a consortium's sample has only roughly. Estimates can be a standard error off, and the intervals do not allow for that.%s"
                        .formatted(
                            link,
                            skewed.isEmpty()
                                ? ""
                                : " It helps to cap what is skewed in the plan, or to take its logarithm: "
                                    + String.join(", ", skewed)
                                    + "."))
                .with("columns", skewed));
      }
    }
    return warnings;
  }

  private static List<String> skewed(SiteModel whole) {
    Schema schema = whole.data().schema();
    return Arrays.stream(whole.design().basisSlots())
        .filter(
            slot ->
                Combination.indicators(schema, schema.columnOfSlot(slot)).isEmpty()
                    && Math.abs(skewness(whole.data().sample().slot(slot))) > SKEWED)
        .mapToObj(schema.slotNames()::get)
        .toList();
  }

  private static double skewness(double[] values) {
    Kernels.shift(values, -Kernels.mean(values));
    double[] squares = Kernels.times(values, values);
    return Kernels.dot(squares, values) / values.length / Math.pow(Kernels.mean(squares), 1.5);
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    strata
        .shared()
        .filter(unused -> !model.hasCommonIntercept())
        .ifPresent(
            shared ->
                notes.add(
                    "%s is one intercept for %s.%s"
                        .formatted(
                            Stratum.SHARED,
                            String.join(", ", shared.members()),
                            strata
                                .between()
                                .map(
                                    some ->
                                        " The slopes are adjusted for how %d of them differ."
                                            .formatted(some.sites()))
                                .orElse(""))));
    if (!model.family().isLinear()) {
      notes.add("Nobody has all of a consortium's rows, so its release has no measured fidelity.");
    }
    return notes;
  }
}
