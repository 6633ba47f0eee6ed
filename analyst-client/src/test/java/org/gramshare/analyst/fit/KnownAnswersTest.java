package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.text.JsonFile;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * The twelve cases of an independent numpy implementation, at the tolerances that come with them.
 */
class KnownAnswersTest {
  @TestFactory
  Stream<DynamicTest> agreesWithEveryCase() {
    List<JsonElement> cases = Cases.json("cases/expected.json").getAsJsonArray().asList();
    assertThat(cases).hasSize(12);
    return cases.stream()
        .map(JsonElement::getAsJsonObject)
        .map(json -> dynamicTest(json.get("name").getAsString(), () -> check(json)));
  }

  private static void check(JsonObject json) {
    Glm model =
        Glm.of(
                json.get("formula").getAsString(),
                Family.named(json.get("family").getAsString())
                    .withLink(Link.named(json.get("link").getAsString())))
            .standardErrors(
                Glm.StandardErrors.valueOf(json.get("se").getAsString().toUpperCase(Locale.ROOT)))
            .commonIntercept(!json.get("site_intercepts").getAsBoolean());
    List<String> names = JsonFile.strings(json, "sites");
    List<SiteData> sites = names.stream().map(Cases::site).toList();
    Fit analytic = model.variance(Glm.Variance.ANALYTIC).fitUnverified(sites);
    Fit onRealRows =
        model
            .variance(Glm.Variance.ANALYTIC)
            .fitUnverified(
                names.stream().map(name -> Cases.real(name, Cases.rows(name + "-real"))).toList());

    assertThat(analytic.coefficients())
        .extracting(Coefficient::term)
        .isEqualTo(JsonFile.strings(json, "terms"));
    Cases.assertRelative(
        Cases.of(analytic, Coefficient::estimate), Cases.numbers(json, "estimate"), 1e-7);
    Cases.assertRelative(
        Cases.of(analytic, Coefficient::standardError), Cases.numbers(json, "se_analytic"), 1e-6);
    Cases.assertRelative(
        Cases.of(model.fitUnverified(sites), Coefficient::standardError),
        Cases.numbers(json, "se_bootstrap"),
        0.03);
    Cases.assertRelative(
        Cases.of(onRealRows, Coefficient::estimate),
        Cases.numbers(json, "estimate_on_real_rows"),
        1e-7);
  }

  /**
   * NIST's Statistical Reference Datasets, Longley (1967): the certified values, to nine digits.
   */
  @Test
  void longleyGetsNineDigits() {
    Fit fit =
        Glm.of("y ~ .", Family.gaussian())
            .fitUnverified(List.of(Cases.real("nist", Cases.read("nist/longley.csv"))));

    Cases.assertRelative(
        Cases.of(fit, Coefficient::estimate),
        new double[] {
          -3482258.63459582,
          15.0618722713733,
          -0.035819179292591,
          -2.02022980381683,
          -1.03322686717359,
          -0.0511041056535807,
          1829.15146461355
        },
        1e-9);
    Cases.assertRelative(
        Cases.of(fit, Coefficient::standardError),
        new double[] {
          890420.383607373,
          84.9149257747669,
          0.0334910077722432,
          0.488399681651699,
          0.214274163161675,
          0.22607320006937,
          455.478499142212
        },
        1e-9);
    assertThat(fit.linear().orElseThrow().sigma()).isCloseTo(304.854073561965, within(3e-7));
  }
}
