package org.gramshare.validation.clinical;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Family;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Scratch;

/**
 * A table of R's survival package, published as it is under the default policy, beside coxph on the
 * same file.
 */
public enum SurvivalTable {
  ROTTERDAM(
      "rotterdam",
      "dtime",
      "death",
      "age,meno,size,grade,nodes,pgr,er,hormon,chemo",
      "TRUE",
      "id: pid\ncolumns: {size: {levels: ['<=20', '20-50', '>50']}}"),
  COLON(
      "colon",
      "time",
      "status",
      "rx,sex,age,obstruct,perfor,adhere,nodes,differ,extent,surg",
      "etype == 2",
      "id: id\nwhere: etype == 2"),
  FLCHAIN(
      "flchain", "futime", "death", "age,sex,sample.yr,kappa,lambda,creatinine,mgus", "TRUE", ""),
  /**
   * As it is, one survivor with a huge kappa moves many a smaller model by two standard errors, and
   * no sample may show him.
   */
  FLCHAIN_LOGGED(
      "transform(flchain, kappa = log(kappa), lambda = log(lambda), creatinine = log(creatinine))",
      "futime",
      "death",
      "age,sex,sample.yr,kappa,lambda,creatinine,mgus",
      "TRUE",
      "");

  /** Models with a random half of the covariates, for each release. */
  private static final int HALVES = 4;

  private final String source;
  private final String time;
  private final String event;
  private final String covariates;
  private final String condition;
  private final String spec;

  /**
   * Each distance is the largest over a model's coefficients, in coxph's standard errors.
   *
   * @param declared over the releases
   * @param halves over the releases and their random halves
   * @param errorRatios over the releases and the declared model's coefficients
   * @param rareTimes the synthetic times that from one to nine people have
   */
  public record Result(
      long rows,
      DoubleSummaryStatistics declared,
      DoubleSummaryStatistics halves,
      DoubleSummaryStatistics errorRatios,
      long rareTimes) {}

  SurvivalTable(
      String source, String time, String event, String covariates, String condition, String spec) {
    this.source = source;
    this.time = time;
    this.event = event;
    this.covariates = covariates;
    this.condition = condition;
    this.spec = spec;
  }

  /** Makes so many releases, each at a new node. */
  public Result run(int releases, long seed) {
    try (Scratch scratch = Scratch.create()) {
      Path file = scratch.folder().resolve("table.csv");
      Programs.run(
              "Rscript",
              "-e",
              "library(survival); write.csv(%s, '%s', row.names = FALSE)".formatted(source, file))
          .ok();
      Random random = new Random(seed);
      List<String> formulas =
          Stream.concat(
                  Stream.of(formula(List.of(covariates.split(",", -1)))),
                  Stream.generate(() -> half(random)).limit((long) releases * HALVES))
              .toList();
      List<Peer> real =
          Peer.run("coxph.R", file, condition, String.join(",", covariates, time, event), formulas);
      Researcher alice = Researcher.create(scratch.folder(), "alice");
      List<Release> made =
          IntStream.range(0, releases)
              .mapToObj(k -> publish(Hospital.create(scratch.folder(), "site" + k), file, alice))
              .toList();
      List<Fit> declared =
          made.stream().map(release -> Glm.of(formulas.get(0), Family.cox()).fit(release)).toList();
      Set<Double> rare = rareTimes(file);
      return new Result(
          declared.get(0).n(),
          declared.stream().mapToDouble(real.get(0)::distance).summaryStatistics(),
          IntStream.range(1, formulas.size())
              .mapToDouble(
                  k ->
                      real.get(k)
                          .distance(
                              Glm.of(formulas.get(k), Family.cox()).fit(made.get(k % releases))))
              .summaryStatistics(),
          declared.stream().flatMapToDouble(real.get(0)::errorRatios).summaryStatistics(),
          made.stream().flatMapToDouble(this::times).filter(rare::contains).count());
    }
  }

  private Release publish(Hospital site, Path file, Researcher analyst) {
    Path specFile = file.resolveSibling("spec.yaml");
    WholeFile.write(specFile, "version: 1\n" + spec + "\n");
    site.run(
            "publish",
            file,
            "--dataset",
            "d",
            "--spec",
            specFile,
            "--columns",
            covariates,
            "--survival",
            time + "," + event,
            "--fix")
        .ok();
    return analyst.verify(site.handOver(analyst, "d"));
  }

  private DoubleStream times(Release release) {
    return DoubleStream.concat(
        Arrays.stream(release.sample().column(release.schema().indexOf(time))),
        release.schema().hazards().get(0).breaks().stream().mapToDouble(own -> own));
  }

  private Set<Double> rareTimes(Path file) {
    return Programs.run(
            "Rscript",
            "-e",
            "n <- table(subset(read.csv('%s'), %s)$%s); writeLines(names(n)[n < 10])"
                .formatted(file, condition, time))
        .ok()
        .out()
        .lines()
        .map(Double::valueOf)
        .collect(Collectors.toSet());
  }

  private String half(Random random) {
    List<String> all = new ArrayList<>(List.of(covariates.split(",", -1)));
    Collections.shuffle(all, random);
    return formula(all.subList(0, (all.size() + 1) / 2));
  }

  private String formula(List<String> terms) {
    return "Surv(%s, %s) ~ %s".formatted(time, event, String.join(" + ", terms));
  }
}
