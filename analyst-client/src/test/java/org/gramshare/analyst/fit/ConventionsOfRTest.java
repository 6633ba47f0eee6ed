package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.text.JsonFile;
import org.junit.jupiter.api.Test;

/** Against model.matrix, glm and metafor. testdata/r/conventions.R made the answers. */
class ConventionsOfRTest {
  private static final JsonObject R = Cases.json("r/conventions.json").getAsJsonObject();

  private static MetaAnalysis reml(JsonObject set, Conventions conventions) {
    double[] y = Cases.numbers(set, "y");
    double[] error = Cases.numbers(set, "se");
    return MetaAnalysis.of(
        IntStream.range(0, y.length)
            .mapToObj(k -> new Coefficient("x", y[k], error[k], 0, 0, 0, 0, 0))
            .toList(),
        MetaAnalysis.Method.REML,
        0.95,
        conventions);
  }

  @Test
  void interactionsGetTheColumnsOfModelMatrix() {
    List<SiteData> sites = List.of(Cases.site("site1"));
    JsonObject columns = R.getAsJsonObject("columns");

    assertThat(columns.keySet())
        .hasSizeGreaterThan(100)
        .allSatisfy(
            formula ->
                assertThat(Design.of(Formula.parse(formula), sites).names())
                    .isEqualTo(JsonFile.strings(columns, formula)));
  }

  @Test
  void twoInteractionsWithoutTheirMainEffectAreNotAliased() {
    Rows rows = Cases.read("faults/r-conventions/table.csv");
    for (Derivation.Part level :
        List.of(
            new Derivation.Part("sex", "male"),
            new Derivation.Part("stage", "II"),
            new Derivation.Part("stage", "III"))) {
      rows =
          Cases.derived(
              rows, new Derivation.Product(List.of(new Derivation.Part("age", null), level)));
    }
    Fit fit =
        Glm.of("died ~ age:sex + age:stage", Family.binomial())
            .fitSubsample(List.of(Cases.real("site", rows)));
    JsonObject expected = R.getAsJsonObject("fault");

    assertThat(fit.coefficients())
        .extracting(Coefficient::term)
        .hasSize(5)
        .containsExactlyElementsOf(expected.keySet());
    Cases.assertRelative(
        Cases.of(fit, Coefficient::estimate),
        expected.asMap().values().stream().mapToDouble(JsonElement::getAsDouble).toArray(),
        1e-8);
  }

  @Test
  void remlFindsTheHighestMaximum() {
    assertThat(R.getAsJsonArray("reml").asList())
        .hasSizeGreaterThan(100)
        .extracting(JsonElement::getAsJsonObject)
        .allSatisfy(
            set -> {
              MetaAnalysis meta = reml(set, Conventions.CURRENT);
              assertThat(meta.tauSquared()).isCloseTo(set.get("tau2").getAsDouble(), within(1e-8));
              assertThat(meta.random().standardError())
                  .isCloseTo(set.get("pooled").getAsDouble(), within(1e-7));
            });
  }

  @Test
  void aStoredStudyIsReplayedWithTheMaximumAtZero() {
    JsonObject set = R.getAsJsonArray("reml").get(0).getAsJsonObject();

    assertThat(reml(set, Conventions.CURRENT).tauSquared()).isCloseTo(0.0788, within(5e-5));
    assertThat(reml(set, Conventions.VERSION_0_1).tauSquared()).isZero();
  }
}
