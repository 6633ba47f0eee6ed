package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.text.JsonFile;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * With the real rows as the sample, against glm, lm, sandwich and metafor. testdata/r/expected.R
 * made the answers.
 */
class AgreementWithRTest {
  private static final JsonObject R = Cases.json("r/expected.json").getAsJsonObject();
  private static final double TOLERANCE = 1e-8;

  private static List<SiteData> sites(int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            k -> {
              Rows rows = Cases.rows("site" + k + "-real");
              rows =
                  Cases.derived(
                      rows,
                      new Derivation.Product(
                          List.of(
                              new Derivation.Part("age", null),
                              new Derivation.Part("sex", "male"))));
              return Cases.real(
                  "site" + k,
                  Cases.derived(
                      Cases.derived(rows, new Derivation.Power("age", 2)),
                      new Derivation.Log("cost", 0)));
            })
        .toList();
  }

  @TestFactory
  Stream<DynamicTest> namesEstimatesAndBothKindsOfError() {
    return R.getAsJsonArray("models").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(
            json ->
                dynamicTest(
                    json.get("formula") + " " + json.get("family"),
                    () -> {
                      Glm model =
                          Glm.of(
                              json.get("formula").getAsString(),
                              Family.named(json.get("family").getAsString()));
                      List<SiteData> sites = sites(json.get("sites").getAsInt());
                      Fit fit = model.standardErrors(Glm.StandardErrors.MODEL).fitSubsample(sites);

                      assertThat(fit.coefficients())
                          .extracting(Coefficient::term)
                          .isEqualTo(JsonFile.strings(json, "terms"));
                      Cases.assertRelative(
                          Cases.of(fit, Coefficient::estimate),
                          Cases.numbers(json, "estimate"),
                          TOLERANCE);
                      Cases.assertRelative(
                          Cases.of(fit, Coefficient::standardError),
                          Cases.numbers(json, "model"),
                          TOLERANCE);
                      Cases.assertRelative(
                          Cases.of(fit, Coefficient::pValue), Cases.numbers(json, "p"), 1e-6);
                      Cases.assertRelative(
                          Cases.of(
                              model.standardErrors(Glm.StandardErrors.ROBUST).fitSubsample(sites),
                              Coefficient::standardError),
                          Cases.numbers(json, "robust"),
                          TOLERANCE);
                    }));
  }

  @Test
  void predictionContrastAndWaldTest() {
    Fit fit = Glm.of("died ~ age + sex + stage + marker", Family.binomial()).fitSubsample(sites(1));
    Fit.Prediction person =
        fit.predict(Map.of("age", 60, "sex", "male", "stage", "II", "marker", 1)).get(0);
    Coefficient contrast = fit.contrast("stageIII - stageII");

    Cases.assertRelative(
        new double[] {person.mean(), person.low(), person.high()},
        Cases.numbers(R, "prediction"),
        TOLERANCE);
    Cases.assertRelative(
        new double[] {contrast.estimate(), contrast.standardError()},
        Cases.numbers(R, "contrast"),
        TOLERANCE);
    assertThat(fit.waldTests().get(2).term()).isEqualTo("stage");
    assertThat(fit.waldTests().get(2).chiSquare())
        .isCloseTo(R.get("wald").getAsDouble(), within(1e-6));
  }

  @Test
  void linearRegressionIsExactWhateverTheSample() {
    Fit fit =
        Glm.of("score ~ age + sex + stage + marker", Family.gaussian())
            .fitUnverified(List.of(Cases.site("site1")));
    Fit.Linear linear = fit.linear().orElseThrow();

    Cases.assertRelative(
        new double[] {
          linear.sigma(),
          linear.rSquared(),
          linear.adjustedRSquared(),
          linear.f(),
          fit.coefficient("age").low(),
          fit.coefficient("age").high()
        },
        Cases.numbers(R, "linear"),
        TOLERANCE);
  }

  @TestFactory
  Stream<DynamicTest> metaAnalysis() {
    return R.getAsJsonArray("meta").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(
            json ->
                dynamicTest(
                    json.get("method") + " " + json.get("y"),
                    () -> {
                      double[] y = Cases.numbers(json, "y");
                      double[] error = Cases.numbers(json, "se");
                      MetaAnalysis meta =
                          MetaAnalysis.of(
                              IntStream.range(0, y.length)
                                  .mapToObj(
                                      k -> new Coefficient("x", y[k], error[k], 0, 0, 0, 0, 0))
                                  .toList(),
                              MetaAnalysis.Method.valueOf(json.get("method").getAsString()),
                              0.95,
                              Conventions.CURRENT);

                      Cases.assertRelative(
                          new double[] {
                            meta.fixed().estimate(),
                            meta.fixed().standardError(),
                            meta.random().estimate(),
                            meta.random().standardError(),
                            meta.q(),
                            meta.qPValue(),
                            meta.iSquared(),
                            meta.tauSquared()
                          },
                          Cases.numbers(json, "values"),
                          TOLERANCE);
                    }));
  }
}
