package org.gramshare.analyst.study;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.WRONG_RECEIPT;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gramshare.analyst.bootstrap.BootstrapVersion;
import org.gramshare.analyst.fit.FitRequest;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.fit.MetaAnalysis;
import org.gramshare.analyst.fit.PlanStanding;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.verify.Provenance;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.model.Ties;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.text.Setting;

/**
 * A study file: the data to ask for, the sites to fetch from, and the models to fit.
 *
 * @param sites none until the study is run
 * @param modelSites for each model, the nodes that it is fitted on, or none for all
 * @param extras for each model, the further fits that it asks for
 * @param data the coding that its plan asks for, which is read when it is needed
 */
public record Study(
    String name,
    List<Site> sites,
    Map<String, Glm> models,
    Map<String, List<String>> modelSites,
    Map<String, Set<FitRequest.Extra>> extras,
    Optional<Setting> data,
    Duration timeout,
    int retries) {
  private static final int VERSION = 2;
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
          "common-intercept",
          "ties",
          "subset",
          "by-group",
          "drop1",
          "sites");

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
    root.only(List.of("version", "study", "data", "sites", "models", "timeout", "retries"));
    String name = Names.check("a study", root.get("study").text());
    Optional<String> dataset = root.find("data").map(data -> DataSection.dataset(data, name));
    List<Site> sites =
        root.find("sites").stream()
            .flatMap(list -> list.items().stream())
            .map(item -> site(item, dataset))
            .toList();
    if (sites.stream().map(Site::stem).distinct().count() < sites.size()) {
      throw root.get("sites").error("list no dataset twice.");
    }
    Map<String, Glm> models = new LinkedHashMap<>();
    Map<String, List<String>> modelSites = new HashMap<>();
    Map<String, Set<FitRequest.Extra>> extras = new HashMap<>();
    for (Setting item : root.get("models").items()) {
      if (item.find("weights").isPresent()) {
        throw Glm.noWeights();
      }
      String model = Names.check("a model", item.only(MODEL_KEYS).get("name").text());
      if (models.put(model, model(item)) != null) {
        throw item.error("two models are named '" + model + "'.");
      }
      extras.put(
          model,
          FitRequest.Extra.those(
              extra ->
                  item.find(extra.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                      .map(Setting::flag)
                      .orElse(false)));
      modelSites.put(model, item.find("sites").map(list -> nodes(list, sites)).orElse(List.of()));
    }
    if (models.isEmpty()) {
      throw root.get("models").error("list at least one model.");
    }
    return new Study(
        name,
        sites,
        models,
        modelSites,
        extras,
        root.find("data"),
        Duration.ofSeconds(root.find("timeout").map(value -> within(value, 1, 86_400)).orElse(300)),
        root.find("retries").map(value -> within(value, 0, 10)).orElse(3));
  }

  /**
   * Reads a study file that is to be run, and so needs its sites.
   *
   * @throws GramshareException if it cannot be read, has a mistake, or lists no site
   */
  static Study readWithSites(Path file) {
    Study study = read(file);
    if (study.sites.isEmpty()) {
      Setting root = Setting.read(file);
      throw root.find("sites")
          .orElse(root)
          .error("list at least one site under 'sites', as in '- {node: site-a, dataset: icu}'.");
    }
    return study;
  }

  private static List<String> nodes(Setting list, List<Site> sites) {
    List<String> nodes =
        list.texts().stream().map(node -> Names.check("a node", node)).distinct().toList();
    if (nodes.isEmpty()) {
      throw list.error("list at least one node, or leave 'sites' out for all of them.");
    }
    for (String node : nodes) {
      if (!sites.isEmpty() && sites.stream().noneMatch(site -> site.node().equals(node))) {
        throw list.error("'" + node + "' is not among the study's sites.");
      }
    }
    return nodes;
  }

  /** With a plan's dataset, a node's name is enough. */
  private static Site site(Setting item, Optional<String> dataset) {
    if (!item.isMapping() && dataset.isPresent()) {
      return new Site(Names.check("a node", item.text()), dataset.get(), Optional.empty());
    }
    item.only(List.of("node", "dataset", "file"));
    return new Site(
        Names.check("a node", item.get("node").text()),
        Names.check(
            "a dataset",
            item.find("dataset")
                .map(Setting::text)
                .or(() -> dataset)
                .orElseGet(() -> item.get("dataset").text())),
        item.find("file").map(Setting::text));
  }

  private static Glm model(Setting item) {
    String formula = item.get("formula").text();
    Family named =
        item.find("family").isEmpty() && Formula.parse(formula).isSurvival()
            ? Family.cox()
            : Family.named(item.get("family").text());
    Glm standard =
        Glm.of(
            formula,
            item.find("link").map(link -> named.withLink(Link.named(link.text()))).orElse(named));
    Glm ofSome = item.find("subset").map(value -> value.parsed(standard::subset)).orElse(standard);
    return item.find("ties")
        .map(value -> ofSome.ties(value.choice(Ties.class)))
        .orElse(ofSome)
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

  /** A model as a plan records it. */
  PlannedModel planned(String model, List<String> needs) {
    return requireNonNull(models.get(model))
        .asPlanned(model, requireNonNull(modelSites.get(model)), needs);
  }

  /**
   * Fits one model on its share of the study's releases, pooled and at each site. A failure names
   * the model.
   */
  Results fit(
      String model, List<Release> all, Conventions conventions, BootstrapVersion bootstrap) {
    PlannedModel planned = planned(model, List.of());
    List<Release> releases =
        all.stream()
            .filter(
                release ->
                    planned.sites().isEmpty()
                        || planned.sites().contains(release.provenance().node()))
            .toList();
    Glm glm =
        requireNonNull(models.get(model)).conventions(conventions).bootstrapVersion(bootstrap);
    try {
      return new FitRequest(
              glm,
              releases,
              FitRequest.Extra.those(
                  extra ->
                      extra == FitRequest.Extra.BY_SITE
                          ? releases.size() > 1
                          : requireNonNull(extras.get(model)).contains(extra)),
              MetaAnalysis.Method.REML,
              List.of(),
              List.of())
          .run()
          .within(PlanStanding.of(planned, all));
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
