package org.gramshare.analyst.study;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.WRONG_RECEIPT;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.analyst.fit.FitRequest;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.fit.MetaAnalysis;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.verify.Provenance;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.text.Setting;

/** A study file: the sites to fetch from, and the models to fit. */
public record Study(
    String name, List<Site> sites, Map<String, Glm> models, Duration timeout, int retries) {
  private static final int VERSION = 1;
  private static final List<String> MODEL_KEYS =
      List.of(
          "name",
          "formula",
          "family",
          "link",
          "se",
          "variance",
          "estimator",
          "draws",
          "seed",
          "level",
          "common-intercept");

  /** A dataset at a node. {@code file} is its exported release, for a node with no network. */
  public record Site(String node, String dataset, Optional<String> file) {
    /** The stem of its files in the folder. No name holds '@', so two sites never share one. */
    String stem() {
      return dataset + "@" + node;
    }
  }

  /**
   * Reads a study file.
   *
   * @throws GramshareException if it cannot be read, or has a mistake
   */
  public static Study read(Path file) {
    Setting root = Setting.read(file);
    root.checkVersion(VERSION);
    root.only(List.of("version", "study", "sites", "models", "timeout", "retries"));
    List<Site> sites = root.get("sites").items().stream().map(Study::site).toList();
    if (sites.isEmpty() || sites.stream().map(Site::stem).distinct().count() < sites.size()) {
      throw root.get("sites").error("list at least one site, and no dataset twice.");
    }
    Map<String, Glm> models = new LinkedHashMap<>();
    for (Setting item : root.get("models").items()) {
      String name = Names.check("a model", item.only(MODEL_KEYS).get("name").text());
      if (models.put(name, model(item)) != null) {
        throw item.error("two models are named '" + name + "'.");
      }
    }
    if (models.isEmpty()) {
      throw root.get("models").error("list at least one model.");
    }
    return new Study(
        Names.check("a study", root.get("study").text()),
        sites,
        models,
        Duration.ofSeconds(root.find("timeout").map(value -> within(value, 1, 86_400)).orElse(300)),
        root.find("retries").map(value -> within(value, 0, 10)).orElse(3));
  }

  private static Site site(Setting item) {
    item.only(List.of("node", "dataset", "file"));
    return new Site(
        Names.check("a node", item.get("node").text()),
        Names.check("a dataset", item.get("dataset").text()),
        item.find("file").map(Setting::text));
  }

  private static Glm model(Setting item) {
    Family named = Family.named(item.get("family").text());
    Glm standard =
        Glm.of(
            item.get("formula").text(),
            item.find("link").map(link -> named.withLink(Link.named(link.text()))).orElse(named));
    return standard
        .standardErrors(
            item.find("se")
                .map(value -> value.choice(Glm.StandardErrors.class))
                .orElse(standard.standardErrors()))
        .variance(
            item.find("variance")
                .map(value -> value.choice(Glm.Variance.class))
                .orElse(Glm.Variance.BOOTSTRAP))
        .estimator(
            item.find("estimator")
                .map(value -> value.choice(Glm.Estimator.class))
                .orElse(standard.estimator()))
        .draws(
            item.find("draws")
                .map(value -> within(value, 0, Integer.MAX_VALUE))
                .orElse(standard.draws()))
        .seed(item.find("seed").map(Setting::whole).orElse(standard.seed()))
        .level(item.find("level").map(Setting::number).orElse(standard.level()))
        .commonIntercept(item.find("common-intercept").map(Setting::flag).orElse(false));
  }

  private static int within(Setting value, int least, int most) {
    if (value.whole() < least || value.whole() > most) {
      throw value.error("it must be from " + least + " to " + most + ".");
    }
    return (int) value.whole();
  }

  /** Fits one model, pooled and at each site. A failure names the model. */
  Results fit(String model, List<Release> releases, Conventions conventions) {
    Glm glm =
        requireNonNull(models.get(model))
            .conventions(conventions)
            .bootstrapVersion(StudyFolder.BOOTSTRAP);
    try {
      return new FitRequest(
              glm, releases, releases.size() > 1, MetaAnalysis.Method.REML, List.of(), List.of())
          .run();
    } catch (GramshareException e) {
      throw e.restated("Model '" + model + "': " + e.getMessage()).with("model", model);
    }
  }

  /** Refuses a release that is not the one this study lists for the site. */
  void check(Site site, Release release) {
    Provenance found = release.provenance();
    if (!found.node().equals(site.node())
        || !found.dataset().equals(site.dataset())
        || !found.receipt().study().equals(name)) {
      throw WRONG_RECEIPT
          .error(
              "The release for %s at %s is %s at %s, granted for study %s. Get the one for study %s."
                  .formatted(
                      site.dataset(),
                      site.node(),
                      found.dataset(),
                      found.node(),
                      found.receipt().study(),
                      name))
          .with("node", site.node());
    }
  }
}
