package org.gramshare.validation.privacy;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.custodian.synthesis.Sampler;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.validation.simulation.Covariates;
import org.gramshare.validation.simulation.Performance;
import org.gramshare.validation.simulation.Population;

/**
 * Repeated studies of one of the paper's populations, through private releases.
 *
 * @param privateRows n at each site that makes a private release
 * @param exactRows n at each further site, which makes an exact one
 */
public record NoisyExperiment(
    Population population, List<Integer> privateRows, List<Integer> exactRows, int sampleRows) {
  /** The models that are fitted on each release. */
  public enum Terms {
    /** All 19 covariates. */
    ALL(IntStream.rangeClosed(1, 19)),
    /** The first ten, which hold all the effects. */
    FIRST_HALF(IntStream.rangeClosed(1, 10)),
    /**
     * Every other one, so that the model is wrong. Its truth is taken to be the mean of the real
     * rows' fits.
     */
    ODD_HALF(IntStream.rangeClosed(1, 19).filter(j -> j % 2 == 1));

    private final String formula;

    Terms(IntStream covariates) {
      this.formula =
          covariates.mapToObj(j -> "x" + j).collect(Collectors.joining(" + ", "y ~ ", ""));
    }
  }

  /**
   * One model at one ε.
   *
   * @param real the fits on the real rows
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Result(
      double epsilon, Terms terms, double[] truth, Performance real, NoisyFits noisy) {}

  private record Repetition(List<List<Coefficient>> real, List<List<List<Coefficient>>> noisy) {}

  /**
   * One result for each ε and model. The same seed gives the same results on any number of threads.
   */
  public List<Result> run(List<Double> epsilons, List<Terms> terms, int repetitions, long seed) {
    List<Glm> models =
        terms.stream()
            .map(own -> Glm.of(own.formula, population.response().model().family()))
            .toList();
    List<Repetition> all =
        Stream.generate(new SplittableRandom(seed)::split)
            .limit(repetitions)
            .toList()
            .parallelStream()
            .map(random -> repeat(models, epsilons, random))
            .toList();
    List<Result> results = new ArrayList<>();
    for (int k = 0; k < terms.size(); k++) {
      int model = k;
      List<List<Coefficient>> real = all.stream().map(one -> one.real.get(model)).toList();
      double[] truth = truth(terms.get(k), real);
      IntStream.range(0, epsilons.size())
          .forEach(
              e ->
                  results.add(
                      new Result(
                          epsilons.get(e),
                          terms.get(model),
                          truth,
                          new Performance(truth, real),
                          new NoisyFits(
                              all.stream().map(one -> one.noisy.get(e).get(model)).toList()))));
    }
    return results;
  }

  private double[] truth(Terms terms, List<List<Coefficient>> real) {
    double[] whole = population.truth(privateRows.size() + exactRows.size());
    return switch (terms) {
      case ALL -> whole;
      case FIRST_HALF ->
          IntStream.range(0, whole.length)
              .filter(j -> j <= 10 || j > 19)
              .mapToDouble(j -> whole[j])
              .toArray();
      case ODD_HALF ->
          IntStream.range(0, real.get(0).size())
              .mapToDouble(
                  j ->
                      real.stream()
                          .mapToDouble(fit -> fit.get(j).estimate())
                          .average()
                          .orElseThrow())
              .toArray();
    };
  }

  private Repetition repeat(List<Glm> models, List<Double> epsilons, SplittableRandom random) {
    List<SiteData> real = new ArrayList<>();
    List<List<SiteData>> released =
        epsilons.stream().<List<SiteData>>map(unused -> new ArrayList<>()).toList();
    for (int n : Stream.concat(privateRows.stream(), exactRows.stream()).toList()) {
      int site = real.size();
      String name = "site" + (site + 1);
      Rows rows = population.draw(site, n, random);
      Table table = Table.of(rows);
      real.add(new SiteData(name, table.moments(), rows));
      if (site < privateRows.size()) {
        try (PrivateSite own = PrivateSite.of(name, rows, spec(site))) {
          IntStream.range(0, epsilons.size())
              .forEach(e -> released.get(e).add(own.released(epsilons.get(e), sampleRows, random)));
        }
      } else {
        SiteData exact =
            new SiteData(
                name,
                table.moments(),
                new Sampler(table, Population.generator(rows, false), 3, random).sample(n));
        released.forEach(sites -> sites.add(exact));
      }
    }
    return new Repetition(
        models.stream().map(model -> model.fitSubsample(real).coefficients()).toList(),
        released.stream()
            .map(sites -> models.stream().map(model -> NoisyFits.attempt(model, sites)).toList())
            .toList());
  }

  /** Bounds that about one value in 100,000 is beyond, so that the true coefficients stay true. */
  private String spec(int site) {
    StringBuilder spec =
        new StringBuilder(
            "version: 1\noutcomes: {y: %s}\ncolumns:\n"
                .formatted(population.response().model().family().distribution()));
    for (int j = 1; j <= 19; j++) {
      double shift = 0.25 * site * (j % 3 - 1);
      boolean skewed = j <= 3 || j >= 16;
      double bottom = population.covariates() == Covariates.A || skewed ? 0 : -6;
      double top =
          population.covariates() == Covariates.A ? 1 : skewed || (j >= 7 && j <= 9) ? 12 : 6;
      spec.append(
          "  x%d: {bottom: %s, top: %s}\n"
              .formatted(j, Levels.plain(bottom + shift), Levels.plain(top + shift)));
    }
    return spec
        + switch (population.response()) {
          case LOGISTIC -> "  y: {bottom: 0, top: 1}\n";
          case POISSON ->
              "  y: {bottom: 0, top: %d}\n"
                  .formatted(population.covariates() == Covariates.A ? 14 : 30);
          case LINEAR, ARCTAN, EXPONENTIAL -> "  y: {bottom: -4.5, top: 5.5}\n";
        };
  }
}
