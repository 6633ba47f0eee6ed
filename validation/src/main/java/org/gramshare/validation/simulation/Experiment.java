package org.gramshare.validation.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.custodian.synthesis.Sampler;
import org.gramshare.custodian.synthesis.Synthesiser;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;

/**
 * Repeated studies of one population.
 *
 * @param siteRows n at each site
 * @param sampleRatios m/n. Each repetition draws a sample of every size from the same real rows
 * @param plugin the generator's name, unless it is the built-in one
 */
public record Experiment(
    Population population,
    List<Integer> siteRows,
    List<Double> sampleRatios,
    boolean balanced,
    Optional<String> plugin) {

  /** The real-data fit, the naive fit and the corrected one, for one size of sample. */
  public record Result(Performance real, Performance naive, Performance corrected) {}

  private record Fits(
      List<Coefficient> real, List<Coefficient> naive, List<Coefficient> corrected) {}

  /** With the built-in generator. */
  public Experiment(
      Population population, List<Integer> siteRows, List<Double> sampleRatios, boolean balanced) {
    this(population, siteRows, sampleRatios, balanced, Optional.empty());
  }

  /** One site, with m = n. */
  public static Experiment of(Response response, Covariates covariates, int n) {
    return new Experiment(new Population(response, covariates), List.of(n), List.of(1.0), false);
  }

  /** The same, with a plugin's samples if one is named. */
  public Experiment with(Optional<String> generator) {
    return new Experiment(population, siteRows, sampleRatios, balanced, generator);
  }

  /** One result for each ratio. The same seed gives the same results on any number of threads. */
  public List<Result> run(Glm model, int repetitions, long seed, Runnable afterEach) {
    List<List<Fits>> all =
        Stream.generate(new SplittableRandom(seed)::split)
            .limit(repetitions)
            .toList()
            .parallelStream()
            .map(
                random -> {
                  List<Fits> fits = repeat(model.seed(random.nextLong()), random);
                  afterEach.run();
                  return fits;
                })
            .toList();
    double[] truth = population.truth(siteRows.size());
    return IntStream.range(0, sampleRatios.size())
        .mapToObj(
            size -> {
              Function<Function<Fits, List<Coefficient>>, Performance> of =
                  which ->
                      new Performance(
                          truth, all.stream().map(fits -> which.apply(fits.get(size))).toList());
              return new Result(
                  of.apply(Fits::real), of.apply(Fits::naive), of.apply(Fits::corrected));
            })
        .toList();
  }

  private List<Fits> repeat(Glm model, SplittableRandom random) {
    List<SiteData> real = new ArrayList<>();
    List<DoubleFunction<SiteData>> releases = new ArrayList<>();
    for (int site = 0; site < siteRows.size(); site++) {
      Rows rows = population.draw(site, siteRows.get(site), random);
      Table table = Table.of(rows);
      String name = "site" + (site + 1);
      List<DeclaredModel> declared =
          balanced ? DeclaredModel.of(Map.of("y", ""), table, rows) : List.of();
      Sampler sampler =
          new Sampler(
              table,
              generator(rows, random),
              Policy.defaults().limit(Limit.MIN_COPY_COUNT),
              random);
      real.add(new SiteData(name, table.moments(), rows));
      releases.add(
          ratio ->
              new SiteData(
                  name,
                  table.moments(),
                  balanced
                      ? sampler.balanced((int) Math.round(ratio * rows.count()), declared)
                      : sampler.sample((int) Math.round(ratio * rows.count()))));
    }
    List<Coefficient> onRealRows = attempt(() -> model.fitSubsample(real));
    return sampleRatios.stream()
        .map(
            ratio -> {
              List<SiteData> released =
                  releases.stream().map(release -> release.apply(ratio)).toList();
              return new Fits(
                  onRealRows,
                  attempt(() -> model.estimator(Glm.Estimator.NAIVE).fitUnverified(released)),
                  attempt(() -> model.fitUnverified(released)));
            })
        .toList();
  }

  /** Repetitions run at once, and an instance of a plugin takes one call at a time. */
  private Synthesiser generator(Rows rows, SplittableRandom random) {
    return plugin
        .map(name -> SampleOrigin.plugin(name).learn(rows, random))
        .orElseGet(() -> Population.generator(rows, balanced));
  }

  /**
   * No coefficients if the model cannot be estimated. Those repetitions are counted and reported.
   */
  private static List<Coefficient> attempt(Supplier<Fit> fit) {
    try {
      return fit.get().coefficients();
    } catch (GramshareException e) {
      if (e.kind() != GramshareException.Kind.NOT_ESTIMABLE) {
        throw e;
      }
      return List.of();
    }
  }
}
