package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalDouble;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.junit.jupiter.api.Test;

/** The figure that is judged is the one that applies to the analyst's model. */
class FidelityAdviceTest {
  private static final SiteData SITE = Cases.site("site1");
  private static final String FULL = "died ~ . - visits";
  private static final OptionalDouble NONE = OptionalDouble.empty();
  private static final OptionalDouble GOOD = OptionalDouble.of(0.5);
  private static final OptionalDouble POOR = OptionalDouble.of(0.6);

  private static FidelityAdvice advice(
      String formula, Family family, OptionalDouble full, OptionalDouble smaller) {
    Design design = Design.of(Formula.parse(formula), List.of(SITE));
    return FidelityAdvice.of(
        new SiteModel(SITE, design.at(SITE), Glm.Estimator.CORRECTED),
        List.of(
            new Disclosure.Outcome("died", "binomial", full, smaller),
            new Disclosure.Outcome("visits", "poisson", GOOD)),
        "died",
        family);
  }

  private static FidelityAdvice advice(
      String formula, OptionalDouble full, OptionalDouble smaller) {
    return advice(formula, Family.binomial(), full, smaller);
  }

  @Test
  void theFullModelGoesByTheFirstFigure() {
    assertThat(advice(FULL, GOOD, POOR)).isEqualTo(new FidelityAdvice(List.of(), List.of()));
    assertThat(advice(FULL, POOR, GOOD).warnings())
        .singleElement()
        .asString()
        .contains("the full model", "0.6");
  }

  @Test
  void anyOtherGoesByTheSecond() {
    for (String formula :
        List.of("died ~ age", "died ~ .", FULL + " - stage + I(stage == \"I\")")) {
      assertThat(advice(formula, POOR, GOOD)).isEqualTo(new FidelityAdvice(List.of(), List.of()));
      assertThat(advice(formula, GOOD, POOR).warnings())
          .singleElement()
          .asString()
          .contains("smaller models", "0.6");
    }
  }

  @Test
  void aFigureThatIsMissingOrIsForAnotherFamilyDoesNotReassure() {
    assertThat(advice("died ~ age", GOOD, NONE).notes())
        .singleElement()
        .asString()
        .contains("only for the model with every covariate");
    assertThat(advice("died ~ age", POOR, NONE).warnings())
        .singleElement()
        .asString()
        .startsWith("Poor fidelity");
    assertThat(advice("died ~ age", NONE, NONE).warnings())
        .singleElement()
        .asString()
        .startsWith("Unknown fidelity");
    assertThat(advice(FULL, Family.poisson(), GOOD, GOOD).notes())
        .singleElement()
        .asString()
        .contains("for the binomial family");
  }
}
