package org.gramshare.validation.clinical;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.simulation.Performance;
import org.hipparchus.random.RandomDataGenerator;

/** A simulated study, and the models that are fitted to it. */
public sealed interface Scenario {
  /** One for each model. */
  List<String> titles();

  /** The true effects of every model. */
  default double[] truth() {
    return Patient.slopes();
  }

  /** For each model, its fit on releases, and then on the complete real rows. */
  List<List<Supplier<Fit>>> draw(SplittableRandom random);

  /** For each model, how it did on releases, and then on the complete real rows. */
  default List<List<Performance>> run(int repetitions, long seed) {
    List<List<List<List<Coefficient>>>> all =
        Stream.generate(new SplittableRandom(seed)::split)
            .limit(repetitions)
            .toList()
            .parallelStream()
            .map(
                random ->
                    draw(random).stream()
                        .map(fits -> fits.stream().map(Scenario::effects).toList())
                        .toList())
            .toList();
    return IntStream.range(0, titles().size())
        .mapToObj(
            model ->
                Stream.of(0, 1)
                    .map(
                        which ->
                            new Performance(
                                truth(),
                                all.stream().map(one -> one.get(model).get(which)).toList()))
                    .toList())
        .toList();
  }

  private static List<Coefficient> effects(Supplier<Fit> fit) {
    try {
      return fit.get().effects();
    } catch (GramshareException e) {
      if (e.kind() != GramshareException.Kind.NOT_ESTIMABLE) {
        throw e;
      }
      return List.of();
    }
  }

  private static List<Supplier<Fit>> both(Glm model, List<SiteData> released, List<SiteData> real) {
    return List.of(
        () -> model.variance(Glm.Variance.ANALYTIC).fitUnverified(released),
        () -> model.fitSubsample(real));
  }

  private static int died(double risk, SplittableRandom random) {
    return random.nextDouble() < Link.LOGIT.mean(risk) ? 1 : 0;
  }

  /**
   * Weibull times in whole days, with a shape for each site. Follow-up is uniform, and as long as
   * gives that share of censoring.
   */
  record Survival(List<Integer> siteRows, double censored) implements Scenario {
    private static final String SPEC = "survival: [{time: days, event: died}]";

    @Override
    public List<String> titles() {
      return List.of(
          "Cox, %.0f%% censored, n = %s"
              .formatted(
                  100 * censored, siteRows.stream().map(Numbers::count).collect(joining(" + "))));
    }

    @Override
    public List<List<Supplier<Fit>>> draw(SplittableRandom random) {
      List<SimulatedSite> sites =
          IntStream.range(0, siteRows.size()).mapToObj(k -> site(k, random)).toList();
      return List.of(
          both(
              Glm.of("Surv(days, died) ~ " + Patient.TERMS, Family.cox()),
              sites.stream().map(site -> site.release(Optional.empty(), random)).toList(),
              sites.stream().map(site -> site.real(SPEC)).toList()));
    }

    private SimulatedSite site(int k, SplittableRandom random) {
      SplittableRandom pilot = new SplittableRandom(k);
      double longest =
          DoubleStream.generate(
                  () -> lifetime(k, Patient.draw(0.3 * k, pilot), pilot) / pilot.nextDouble())
              .limit(5_000)
              .sorted()
              .skip(Math.round(5_000 * (1 - censored)))
              .findFirst()
              .orElseThrow();
      return new SimulatedSite(
          "site" + k,
          Patient.HEADER + ",days,died",
          Stream.generate(() -> Patient.draw(0.3 * k, random))
              .limit(siteRows.get(k))
              .map(
                  patient -> {
                    double lifetime = lifetime(k, patient, random);
                    double followed = longest * random.nextDouble();
                    return patient.cells()
                        + ","
                        + (long) Math.ceil(Math.min(lifetime, followed))
                        + ","
                        + (lifetime <= followed ? 1 : 0);
                  })
              .toList(),
          SPEC);
    }

    private static double lifetime(int site, Patient patient, SplittableRandom random) {
      return 3_000
          * Math.pow(random.nextExponential() / Math.exp(patient.risk()), 1 / (1.5 - 0.3 * site));
    }
  }

  /**
   * A third of the markers and a quarter of the stages are missing at random, mostly for the old
   * and the men who died.
   */
  record Missing(int rows) implements Scenario {
    @Override
    public List<String> titles() {
      return List.of("logistic, imputed, n = " + Numbers.count(rows));
    }

    @Override
    public List<List<Supplier<Fit>>> draw(SplittableRandom random) {
      SimulatedSite site =
          new SimulatedSite(
              "site",
              Patient.HEADER + ",died",
              Stream.generate(() -> Patient.draw(0, random))
                  .limit(rows)
                  .map(
                      patient -> {
                        int died = died(patient.risk() - 0.7, random);
                        boolean noMarker =
                            died(-0.9 + died * 0.1 * (patient.age() - 60.0), random) == 1;
                        boolean noStage =
                            died(-1.5 + (patient.male() ? 1.5 * died : 0), random) == 1;
                        return patient.cells(!noStage, !noMarker) + "," + died;
                      })
                  .toList(),
              "outcomes: {died: binomial}\ncolumns: {age: {}, sex: {}, stage: {missing: impute}, marker: {missing: impute}}");
      return List.of(
          both(
              Glm.of("died ~ " + Patient.TERMS, Family.binomial()),
              List.of(site.release(Optional.empty(), random)),
              List.of(site.real("allow-row-loss: true"))));
    }
  }

  /** The group that is fitted has the usual effects, and the other has half of them. */
  record Subgroup(int rows) implements Scenario {
    @Override
    public List<String> titles() {
      return List.of("logistic, a group of 40%% of n = %s".formatted(Numbers.count(rows)));
    }

    @Override
    public List<List<Supplier<Fit>>> draw(SplittableRandom random) {
      SimulatedSite site =
          new SimulatedSite(
              "site",
              Patient.HEADER + ",ward,died",
              Stream.generate(() -> random.nextDouble() < 0.4)
                  .limit(rows)
                  .map(
                      chosen -> {
                        Patient patient = Patient.draw(chosen ? 0.3 : 0, random);
                        return patient.cells()
                            + ","
                            + (chosen ? "east," : "west,")
                            + died((chosen ? 1 : 0.5) * patient.risk() - 1, random);
                      })
                  .toList(),
              "outcomes: {died: binomial}\nby: ward");
      return List.of(
          both(
              Glm.of("died ~ " + Patient.TERMS, Family.binomial()),
              List.of(site.release(Optional.of("east"), random)),
              List.of(site.real("where: ward == \"east\""))));
    }
  }

  /**
   * Sites of 150 rows and up, whose intercepts have a standard deviation of 0.5. Every other one
   * teaches, which has an effect too.
   */
  record Mixed(int sites) implements Scenario {
    private static final String SPEC =
        "outcomes: {score: gaussian, died: binomial, visits: poisson}\nremedies: [{column: teaching, constant: true}]";
    private static final double TEACHING = 0.3;

    @Override
    public List<String> titles() {
      return Stream.of("linear", "logistic", "Poisson")
          .map(family -> family + ", (1 \\| site), " + sites + " sites")
          .toList();
    }

    @Override
    public double[] truth() {
      return DoubleStream.concat(Arrays.stream(Patient.slopes()), DoubleStream.of(TEACHING))
          .toArray();
    }

    @Override
    public List<List<Supplier<Fit>>> draw(SplittableRandom random) {
      List<SimulatedSite> all = IntStream.range(0, sites).mapToObj(k -> site(k, random)).toList();
      List<SiteData> released =
          all.stream().map(site -> site.release(Optional.empty(), random)).toList();
      List<SiteData> real = all.stream().map(site -> site.real(SPEC)).toList();
      String terms = " ~ " + Patient.TERMS + " + teaching + (1 | site)";
      return Stream.of(
              Glm.of("score" + terms, Family.gaussian()),
              Glm.of("died" + terms, Family.binomial()),
              Glm.of("visits" + terms, Family.poisson()))
          .map(model -> both(model, released, real))
          .toList();
    }

    private static SimulatedSite site(int k, SplittableRandom random) {
      double intercept = TEACHING * (k % 2) + 0.5 * random.nextGaussian();
      double shift = 0.3 * random.nextGaussian();
      RandomDataGenerator counts = new RandomDataGenerator(random.nextLong());
      return new SimulatedSite(
          "site" + k,
          Patient.HEADER + ",teaching,score,died,visits",
          Stream.generate(() -> Patient.draw(shift, random))
              .limit(150 + 3L * k * k)
              .map(
                  patient -> {
                    double risk = intercept + patient.risk();
                    return patient.cells()
                        + ","
                        + k % 2
                        + ","
                        + Math.round(1e4 * (risk + random.nextGaussian())) / 1e4
                        + ","
                        + died(risk - 0.5, random)
                        + ","
                        + counts.nextPoisson(Math.exp(risk - 0.5));
                  })
              .toList(),
          SPEC);
    }
  }
}
