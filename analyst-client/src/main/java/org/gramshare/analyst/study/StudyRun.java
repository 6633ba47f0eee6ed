package org.gramshare.analyst.study;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.bootstrap.BootstrapVersion;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.report.AnalystReport;
import org.gramshare.analyst.report.ForestPlot;
import org.gramshare.analyst.report.ReleaseText;
import org.gramshare.analyst.report.ResultsJson;
import org.gramshare.analyst.report.ResultsText;
import org.gramshare.analyst.trust.TrustStore;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.text.JsonFile;

/** Runs a study: every site or nothing. */
public final class StudyRun {
  /** Fetching mostly waits on the network, but each fetch holds a thread and a connection. */
  private static final int MOST_AT_ONCE = 16;

  private final Path file;
  private final Study study;
  private final TrustStore trust;
  private final Analyst analyst;
  private final Consumer<String> progress;

  private StudyRun(Path file, Study study, Path home, Analyst analyst, Consumer<String> progress) {
    this.file = file;
    this.study = study;
    this.trust = new TrustStore(home);
    this.analyst = analyst.timeout(study.timeout());
    this.progress = progress;
  }

  /**
   * Writes the folder, which appears only when it is complete, and returns each model's results.
   *
   * @throws GramshareException if the study file has a mistake, a site does not deliver a release
   *     that verifies, a model cannot be fitted, or the folder cannot be written
   */
  public static Map<String, Results> run(
      Path file, Path home, Path folder, Consumer<String> progress) {
    Study study = Study.readWithSites(file);
    Map<String, Results> results = new LinkedHashMap<>();
    try (Analyst analyst = Analyst.open(home)) {
      WholeFile.writeFolder(
          folder,
          draft ->
              new StudyRun(file, study, home, analyst, progress)
                  .fill(new StudyFolder(draft), results));
    }
    return results;
  }

  private void fill(StudyFolder folder, Map<String, Results> results) throws IOException {
    folder.makeFolders();
    WholeFile.write(folder.study(), out -> Files.copy(file, out));
    List<Release> releases = gather(folder);
    for (int k = 0; k < releases.size(); k++) {
      Study.Site site = study.sites().get(k);
      WholeFile.write(
          folder.receipt(site), JsonFile.format(ReleaseText.json(releases.get(k).provenance())));
      WholeFile.write(folder.card(site), JsonFile.format(trust.get(site.node()).card().toJson()));
    }
    PlanRecord.departures(study, releases).forEach(progress);
    BootstrapVersion bootstrap =
        BootstrapVersion.V2.oldestAlike(
            releases.stream().mapToInt(release -> release.sample().count()).max().orElseThrow());
    for (String model : study.models().keySet()) {
      progress.accept("Fitting " + model);
      Results fitted = study.fit(model, releases, Conventions.CURRENT, bootstrap);
      WholeFile.write(folder.result(model, "json"), JsonFile.format(ResultsJson.stored(fitted)));
      WholeFile.write(folder.result(model, "csv"), ResultsText.csv(fitted));
      WholeFile.write(folder.result(model, "html"), AnalystReport.html(fitted));
      WholeFile.write(folder.result(model, "svg"), ForestPlot.svg(fitted));
      results.put(model, fitted);
    }
    folder.writeLock(study, bootstrap);
  }

  /** Waits for every site, so that all that failed can be named at once. */
  private List<Release> gather(StudyFolder folder) {
    ExecutorService pool =
        Executors.newFixedThreadPool(Math.min(MOST_AT_ONCE, study.sites().size()));
    List<CompletableFuture<Release>> pending =
        study.sites().stream()
            .map(
                site ->
                    CompletableFuture.supplyAsync(() -> obtain(site, folder.release(site)), pool))
            .toList();
    pool.shutdown();
    List<Release> releases = new ArrayList<>();
    Map<Study.Site, GramshareException> failures = new LinkedHashMap<>();
    for (int k = 0; k < pending.size(); k++) {
      try {
        releases.add(pending.get(k).join());
      } catch (CompletionException e) {
        if (!(e.getCause() instanceof GramshareException known)) {
          throw e;
        }
        failures.put(study.sites().get(k), known);
      }
    }
    if (!failures.isEmpty()) {
      GramshareException gravest =
          Collections.min(failures.values(), Comparator.comparing(GramshareException::kind));
      throw gravest
          .restated(
              "The study needs every site, so nothing was written.\n"
                  + failures.entrySet().stream()
                      .map(
                          failure ->
                              "%s at %s: %s"
                                  .formatted(
                                      failure.getKey().dataset(),
                                      failure.getKey().node(),
                                      failure.getValue().getMessage()))
                      .collect(joining("\n")))
          .with("nodes", failures.keySet().stream().map(Study.Site::node).toList())
          .with("datasets", failures.keySet().stream().map(Study.Site::dataset).toList())
          .with(
              "causes",
              failures.values().stream().map(failure -> failure.reason().code()).toList());
    }
    return releases;
  }

  private Release obtain(Study.Site site, Path target) {
    Release release =
        site.file().isPresent()
            ? copy(file.resolveSibling(site.file().get()), target)
            : fetch(site, target);
    study.check(site, release);
    progress.accept("Verified " + site.dataset() + " from " + site.node());
    return release;
  }

  private Release copy(Path source, Path target) {
    Release release = analyst.verify(source);
    WholeFile.write(target, out -> Files.copy(source, out));
    return release;
  }

  private Release fetch(Study.Site site, Path target) {
    for (int attempt = 0; ; attempt++) {
      try {
        return analyst.fetch(site.node(), site.dataset(), study.name(), target);
      } catch (GramshareException e) {
        if (e.kind() != GramshareException.Kind.UNREACHABLE || attempt == study.retries()) {
          throw e;
        }
        long seconds = Math.min(30, 1L << attempt);
        progress.accept(site.node() + " did not deliver; trying again in " + seconds + " s");
        pause(seconds, e);
      }
    }
  }

  private static void pause(long seconds, GramshareException failure) {
    try {
      TimeUnit.SECONDS.sleep(seconds);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure;
    }
  }
}
