package org.gramshare.validation.privacy;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.validation.accuracy.RealTable;

/**
 * Many releases of sepsis hospital A, beside the fit on its real rows within the same bounds.
 *
 * @param real that fit
 */
public record SepsisTrial(List<Coefficient> real, NoisyFits noisy) {
  /** Round numbers near the 0.2th and 99.8th percentiles, as a clinician might choose. */
  public static final String SPEC =
      """
      version: 1
      id: stay_id
      outcomes: {sepsis: binomial}
      columns:
        age: {bottom: 18, top: 90}
        male: {bottom: 0, top: 1}
        hr: {bottom: 40, top: 150}
        o2sat: {bottom: 70, top: 100}
        temp: {bottom: 33, top: 40}
        map: {bottom: 40, top: 140}
        resp: {bottom: 7, top: 40}
        bun: {bottom: 3, top: 135}
        creatinine: {bottom: 0.2, top: 12}
        glucose: {bottom: 40, top: 600}
        hgb: {bottom: 6, top: 17}
        wbc: {bottom: 0.5, top: 55}
        platelets: {bottom: 20, top: 800}
        sepsis: {bottom: 0, top: 1}
      """;

  /** A trial for each formula, all on the same releases. */
  public static List<SepsisTrial> run(
      List<String> formulas, double epsilon, int releases, long seed) {
    List<Glm> models =
        formulas.stream().map(formula -> Glm.of(formula, Family.binomial())).toList();
    try (PrivateSite site = PrivateSite.read("a", RealTable.SEPSIS_A.file(), SPEC)) {
      List<List<List<Coefficient>>> fits =
          Stream.generate(new SplittableRandom(seed)::split)
              .limit(releases)
              .toList()
              .parallelStream()
              .map(random -> List.of(site.released(epsilon, PrivateSite.USUAL_SAMPLE, random)))
              .map(
                  release ->
                      models.stream().map(model -> NoisyFits.attempt(model, release)).toList())
              .toList();
      return IntStream.range(0, models.size())
          .mapToObj(
              k ->
                  new SepsisTrial(
                      models.get(k).fitSubsample(List.of(site.real())).coefficients(),
                      new NoisyFits(fits.stream().map(own -> own.get(k)).toList())))
          .toList();
    }
  }

  /** The real fit's estimates. */
  public double[] estimates() {
    return real.stream().mapToDouble(Coefficient::estimate).toArray();
  }

  /**
   * The median, over the releases and the coefficients, of the standard error over the real fit's.
   */
  public double errorRatio() {
    double[] ratios =
        noisy.fits().stream()
            .flatMapToDouble(
                fit ->
                    IntStream.range(0, fit.size())
                        .mapToDouble(j -> fit.get(j).standardError() / real.get(j).standardError()))
            .sorted()
            .toArray();
    return ratios.length == 0 ? Double.NaN : ratios[ratios.length / 2];
  }

  /**
   * For each coefficient, the noise's standard error as it was reported, over the estimates' spread
   * between releases.
   */
  public DoubleSummaryStatistics noiseRatio() {
    return noisy.onlyNoise().against(estimates()).calibration();
  }

  /**
   * How often an interval would cover, if the real fit were itself off the truth by its standard
   * error.
   */
  public double coverage() {
    return noisy.fits().stream()
        .flatMapToDouble(
            fit ->
                IntStream.range(0, fit.size())
                    .mapToDouble(
                        j -> {
                          Coefficient truth = real.get(j);
                          return Link.PROBIT.mean(
                                  (fit.get(j).high() - truth.estimate()) / truth.standardError())
                              - Link.PROBIT.mean(
                                  (fit.get(j).low() - truth.estimate()) / truth.standardError());
                        }))
        .average()
        .orElse(Double.NaN);
  }
}
