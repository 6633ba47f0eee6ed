package org.gramshare.analyst.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.fit.MetaAnalysis;
import org.gramshare.analyst.fit.PlanStanding;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.fit.Summary;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.shared.text.MessageJson;

/** Results as JSON. Fields may be added in later versions, and none is removed. */
public final class ResultsJson {
  private static final int VERSION = 1;

  private ResultsJson() {}

  /** What 'fit' prints. */
  public static JsonObject of(Results results) {
    JsonObject json = stored(results);
    results
        .fit()
        .deviance()
        .ifPresent(deviance -> json.add("likelihood", deviance(results.fit(), deviance)));
    json.add("warning_details", array(results.warnings(), MessageJson::of));
    return json;
  }

  /**
   * What a study's folder holds. An auditor with version 0.1 would take any other field for a
   * forgery, so only releases that it cannot fit, such as those under a plan, add any.
   */
  public static JsonObject stored(Results results) {
    Fit fit = results.fit();
    Glm model = fit.model();
    JsonObject json = JsonFile.versioned(VERSION);
    json.addProperty("formula", model.formula());
    json.addProperty("family", model.family().distribution().toString());
    json.addProperty("link", model.family().link().name());
    json.addProperty("event", fit.event().orElse(null));
    json.addProperty("estimator", model.estimator().toString());
    json.addProperty("se", model.standardErrors().name().toLowerCase(Locale.ROOT));
    json.addProperty(
        "variance",
        fit.variance().map(method -> method.name().toLowerCase(Locale.ROOT)).orElse("none"));
    if (fit.variance().equals(Optional.of(Glm.Variance.BOOTSTRAP))) {
      json.addProperty("draws", model.draws());
      json.addProperty("seed", model.seed());
    }
    json.addProperty("level", model.level());
    model.subset().ifPresent(condition -> json.addProperty("subset", condition));
    json.addProperty("n", fit.n());
    if (fit.imputations() > 1) {
      json.addProperty("imputations", fit.imputations());
    }
    if (model.family().isCox()) {
      json.addProperty("events", fit.events().orElseThrow());
      json.addProperty("ties", model.ties().name().toLowerCase(Locale.ROOT));
    }
    json.add(
        "warnings", JsonFile.array(results.warnings().stream().map(Warning::message).toList()));
    json.add("notes", JsonFile.array(fit.notes()));
    Map<String, List<String>> informing = Summary.informing(fit);
    json.add(
        "coefficients",
        array(
            fit.coefficients(),
            row -> {
              JsonObject coefficient = coefficient(row);
              if (fit.imputations() > 1) {
                coefficient.addProperty("fmi", row.missingInformation());
              }
              if (Summary.hasOwnDegrees(fit)) {
                coefficient.addProperty("df", row.degreesOfFreedom());
              }
              Optional.ofNullable(informing.get(row.term()))
                  .ifPresent(sites -> coefficient.add("sites", JsonFile.array(sites)));
              return coefficient;
            }));
    results.standing().ifPresent(standing -> json.add("plan", standing(standing)));
    json.add(
        "covariance",
        array(
            Arrays.asList(fit.covariance()),
            row -> array(Arrays.stream(row).boxed().toList(), JsonPrimitive::new)));
    json.add("wald_tests", array(fit.waldTests(), ResultsJson::waldTest));
    fit.dispersion().ifPresent(phi -> json.addProperty("dispersion", phi));
    fit.randomIntercept().ifPresent(random -> json.addProperty("site_sd", random.deviation()));
    fit.linear().ifPresent(linear -> json.add("linear", linear(linear)));
    json.add(
        "sites",
        array(IntStream.range(0, fit.sites().size()).boxed().toList(), k -> site(results, k)));
    addRequested(results, json);
    return json;
  }

  private static JsonObject deviance(Fit fit, Fit.Deviance deviance) {
    JsonObject json = new JsonObject();
    json.addProperty("approximate", !fit.model().family().isLinear());
    json.addProperty("deviance", deviance.residual());
    deviance.ofNull().ifPresent(own -> json.addProperty("null_deviance", own));
    json.addProperty("df_residual", deviance.degreesOfFreedom());
    json.addProperty("aic", deviance.aic());
    return json;
  }

  private static void addRequested(Results results, JsonObject json) {
    results.groupFits().ifPresent(fits -> json.add("by_group", GroupTables.json(fits)));
    results.ratios().ifPresent(ratios -> json.add("drop1", RatioTests.json(ratios)));
    if (!results.contrasts().isEmpty()) {
      json.add("contrasts", array(results.contrasts(), ResultsJson::coefficient));
    }
    if (!results.predictions().isEmpty()) {
      JsonArray predictions = new JsonArray();
      results
          .predictions()
          .forEach(
              (values, found) -> found.forEach(one -> predictions.add(prediction(values, one))));
      json.add("predictions", predictions);
    }
    results
        .siteFits()
        .ifPresent(
            unused ->
                json.add(
                    "meta_analysis",
                    array(results.metaAnalyses(), meta -> meta(meta, results.meta()))));
  }

  /** One row of the table. */
  public static JsonObject coefficient(Coefficient coefficient) {
    JsonObject json = new JsonObject();
    json.addProperty("term", coefficient.term());
    json.addProperty("estimate", coefficient.estimate());
    json.addProperty("std_error", coefficient.standardError());
    json.addProperty("statistic", coefficient.statistic());
    json.addProperty("p_value", coefficient.pValue());
    json.addProperty("conf_low", coefficient.low());
    json.addProperty("conf_high", coefficient.high());
    json.addProperty("synthesis_share", coefficient.synthesisShare());
    if (coefficient.noiseShare() > 0) {
      json.addProperty("noise_share", coefficient.noiseShare());
    }
    return json;
  }

  private static JsonObject standing(PlanStanding standing) {
    JsonObject json = new JsonObject();
    json.addProperty("timing", standing.timing().name().toLowerCase(Locale.ROOT).replace('_', '-'));
    json.addProperty("sites_as_planned", standing.sitesAsPlanned());
    json.add("ids", JsonFile.array(standing.plans()));
    return json;
  }

  /** One joint test. */
  public static JsonObject waldTest(Fit.WaldTest test) {
    JsonObject json = new JsonObject();
    json.addProperty("term", test.term());
    json.addProperty("chi_square", test.chiSquare());
    json.addProperty("df", test.degreesOfFreedom());
    json.addProperty("p_value", test.pValue());
    return json;
  }

  private static JsonObject linear(Fit.Linear linear) {
    JsonObject json = new JsonObject();
    json.addProperty("sigma", linear.sigma());
    json.addProperty("df_residual", linear.degreesOfFreedom());
    json.addProperty("r_squared", linear.rSquared());
    json.addProperty("adj_r_squared", linear.adjustedRSquared());
    json.addProperty("f_statistic", linear.f());
    json.addProperty("p_value", linear.pValue());
    return json;
  }

  private static JsonObject prediction(String values, Fit.Prediction prediction) {
    JsonObject json = new JsonObject();
    json.addProperty("values", values);
    json.addProperty("site", prediction.site().isEmpty() ? null : prediction.site());
    json.addProperty("mean", prediction.mean());
    json.addProperty("conf_low", prediction.low());
    json.addProperty("conf_high", prediction.high());
    return json;
  }

  private static JsonObject meta(MetaAnalysis meta, MetaAnalysis.Method method) {
    JsonObject json = new JsonObject();
    json.addProperty("term", meta.fixed().term());
    json.addProperty("sites", meta.sites());
    json.addProperty("method", method.name());
    json.add("fixed", coefficient(meta.fixed()));
    json.add("random", coefficient(meta.random()));
    json.addProperty("q", meta.q());
    json.addProperty("q_p_value", meta.qPValue());
    json.addProperty("i_squared", meta.iSquared());
    json.addProperty("tau_squared", meta.tauSquared());
    return json;
  }

  private static JsonObject site(Results results, int index) {
    SiteData site = results.fit().sites().get(index);
    JsonObject json = new JsonObject();
    json.addProperty("site", site.site());
    json.addProperty("n", site.moments().n());
    json.addProperty("m", site.sample().count());
    results
        .fit()
        .randomIntercept()
        .ifPresent(
            random -> json.addProperty("random_intercept", random.bySite().get(site.site())));
    ReleaseText.addGuarantee(json, site.moments());
    if (!results.fit().guarantees().isEmpty()) {
      json.addProperty("weight", results.fit().siteWeights().get(site.site()));
    }
    if (!results.fit().releases().isEmpty()) {
      json.addProperty("release", results.fit().releases().get(index).provenance().releaseId());
      ConsortiumText.addTo(json, results.fit().releases().get(index));
    }
    results
        .siteFits()
        .map(fits -> fits.bySite().get(site.site()))
        .ifPresent(own -> json.add("coefficients", array(own, ResultsJson::coefficient)));
    return json;
  }

  /** A list of anything. */
  public static <T> JsonArray array(List<T> items, Function<T, JsonElement> convert) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(convert.apply(item)));
    return array;
  }
}
