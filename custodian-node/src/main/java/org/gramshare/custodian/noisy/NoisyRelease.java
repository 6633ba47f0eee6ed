package org.gramshare.custodian.noisy;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gramshare.custodian.mechanism.Curator;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.custodian.synthesis.Balancer;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Weighting;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Swamping;

/**
 * All that a private release says of the rows. The only way to make one is from a {@link Curator},
 * so it holds nothing but the domain, and what follows from noisy answers.
 */
public final class NoisyRelease {
  /**
   * Rows that the coordinates, the copula and the pilot fits are worked out on: so many for each in
   * the sample, within these limits.
   */
  private static final int TRIAL_FOR_EACH = 10;

  private static final int FEWEST_TRIAL_ROWS = 2_000;
  private static final int MOST_TRIAL_ROWS = 20_000;

  /** Rows that balancing may swap in, for each in the sample, and at most. */
  private static final int SPARE_FOR_EACH = 4;

  private static final int MOST_SPARE = 40_000;

  private final Domain domain;
  private final Moments moments;
  private final Rows sample;

  private NoisyRelease(Domain domain, Moments moments, Rows sample) {
    this.domain = domain;
    this.moments = moments;
    this.sample = sample;
  }

  /**
   * Uses up a curator's ρ. It never refuses, whatever the answers are.
   *
   * @param random for the sample. It need not be secret
   */
  public static NoisyRelease of(Curator curator, int sampleRows, SplittableRandom random) {
    Domain domain = curator.domain();
    Shares shares = new Shares(domain);
    int trialRows =
        (int)
            Math.max(
                FEWEST_TRIAL_ROWS, Math.min(MOST_TRIAL_ROWS, (long) TRIAL_FOR_EACH * sampleRows));
    List<Marginal> marginals = Marginal.ask(curator, shares.histograms());
    Copula independent = Copula.independent(domain.schema(), marginals);
    double people = marginals.stream().mapToDouble(Marginal::people).average().orElseThrow();
    Weighting weighting =
        Standardising.of(
            shares, curator.guarantee().rho(), people, independent.draw(trialRows, random));
    Moments noisy = NoisyGram.ask(curator, weighting, shares);

    int[] clear = Swamping.clearSlots(noisy, domain.covariates());
    Copula copula =
        independent.tunedTo(
            noisy,
            IntStream.concat(Arrays.stream(clear), Arrays.stream(domain.outcomeSlots())).toArray(),
            weighting,
            trialRows / 2,
            random);
    if (domain.curvedOutcomes().isEmpty()) {
      return new NoisyRelease(
          domain, noisy, copula.withEveryLevel(copula.drawWeighted(sampleRows, weighting, random)));
    }
    Rows pool =
        copula.drawWeighted(
            Math.max(trialRows, sampleRows + Math.min(MOST_SPARE, SPARE_FOR_EACH * sampleRows)),
            weighting,
            random);
    Rows trial = pool.slice(0, trialRows);
    Basis basis = new Basis(noisy, clear);
    List<PilotFit> pilots =
        domain.curvedOutcomes().stream()
            .map(outcome -> PilotFit.of(domain, outcome, basis, trial))
            .toList();
    List<NoisyTarget> targets =
        pilots.stream()
            .map(
                pilot ->
                    NoisyTarget.ask(curator, shares.balancing(), weighting, noisy, pilot, trial))
            .toList();

    Rows sample = copula.withEveryLevel(Balancer.choose(pool, basis, targets, sampleRows, random));
    Map<String, Double> balances = new LinkedHashMap<>();
    for (int k = 0; k < pilots.size(); k++) {
      balances.put(pilots.get(k).outcome(), targets.get(k).varianceLeftIn(sample));
      sample = OutcomeDraws.redraw(sample, domain, noisy, pilots.get(k), random);
    }
    return new NoisyRelease(
        domain, noisy.with(noisy.noise().orElseThrow().balancedFor(balances)), sample);
  }

  /** The Gram matrix, which knows its noise. */
  public Moments moments() {
    return moments;
  }

  /** The sample. */
  public Rows sample() {
    return sample;
  }

  /** What it promises. */
  public Guarantee guarantee() {
    return moments.guarantee().orElseThrow();
  }

  /**
   * How it was made, under some limits. Fidelity would take the real rows to measure, so it has
   * none.
   */
  public Disclosure disclosure(Map<String, String> limits) {
    return new Disclosure(
        limits,
        "drawn from a Gaussian copula on the noisy histograms and correlations"
            + (domain.curvedOutcomes().isEmpty()
                ? ""
                : ", and balanced on noisy sums for " + String.join(", ", domain.curvedOutcomes())),
        domain.outcomes().entrySet().stream()
            .map(
                outcome ->
                    new Disclosure.Outcome(
                        outcome.getKey(),
                        outcome.getValue().distribution().toString(),
                        OptionalDouble.empty()))
            .toList(),
        domain.changes());
  }

  /** Whether a release's n is an estimate, and not the floor that it was raised to. */
  public static boolean showsRows(Moments noisy) {
    return noisy.n()
        > Math.max(
            2,
            Math.round(
                NoisyGram.FEWEST_ROWS * Math.sqrt(noisy.noise().orElseThrow().variance(0, 0))));
  }
}
