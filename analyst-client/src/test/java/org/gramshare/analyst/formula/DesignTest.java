package org.gramshare.analyst.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Matching a formula to two small sites, of which the second has no stage I and no smokers' flag.
 */
class DesignTest {
  private static final double[] AGE = {40, 55, 60, 75};
  private static final double[] DIED = {0, 1, 0, 1};
  private static final double[] SMOKER = {1, 1, 0, 0};
  private static final SiteData FIRST =
      site(
          "first",
          List.of(
              Column.describing("age", AGE),
              Column.factor("stage", List.of("I", "II", "III")),
              Column.describing("smoker", SMOKER),
              Column.describing("died", DIED)),
          new double[][] {AGE, {0, 1, 2, 1}, SMOKER, DIED});
  private static final SiteData SECOND =
      site(
          "second",
          List.of(
              Column.describing("died", DIED),
              Column.factor("stage", List.of("II", "III")),
              Column.describing("age", AGE)),
          new double[][] {DIED, {0, 0, 1, 0}, AGE});

  private static SiteData site(String name, List<Column> columns, double[][] values) {
    Rows rows = Rows.of(new Schema(columns), values);
    return new SiteData(name, Moments.of(rows), rows);
  }

  private static Design design(String formula, SiteData... sites) {
    return Design.of(Formula.parse(formula), List.of(sites));
  }

  /** The names and the values are those of R's model.matrix, after the intercept. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      textBlock =
          """
          age * stage;                       age|stageII|stageIII|age:stageII|age:stageIII; 60 1 0 60 0
          age:stage;                         age:stageI|age:stageII|age:stageIII;           0 60 0
          I((age - 50)/10) + I(stage != "I"); I((age - 50)/10)|I(stage != "I")TRUE;         1 1
          I(age^2) + log(age);               I(age^2)|log(age);                             3600 4.0943445622221
          factor(smoker);                    factor(smoker)1;                               1
          relevel(stage, ref = "III"); relevel(stage, ref = "III")I|relevel(stage, ref = "III")II; 0 1
          """)
  void aPersonsRowIsThatOfModelMatrix(String terms, String names, String values) {
    Design design = design("died ~ " + terms, FIRST);
    double[] row = design.row(Map.of("age", 60, "stage", "II", "smoker", 1));

    assertThat(String.join("|", design.names())).isEqualTo("(Intercept)|" + names);
    assertThat(Arrays.copyOfRange(row, 1, row.length - 1))
        .containsExactly(
            Arrays.stream(values.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(1e-12));
  }

  @Test
  void levelsAreMatchedByNameWhereASiteLacksTheReference() {
    Design design = design("died ~ stage + offset(age/10)", FIRST, SECOND);
    SiteDesign there = design.at(SECOND);

    assertThat(design.names()).containsExactly("(Intercept)", "stageII", "stageIII");
    assertThat(there.columns())
        .map(column -> column.values(SECOND.sample()))
        .containsExactly(
            new double[] {1, 1, 1, 1}, new double[] {1, 1, 0, 1}, new double[] {0, 0, 1, 0});
    assertThat(there.offset().values(SECOND.sample()))
        .containsExactly(new double[] {4, 5.5, 6, 7.5}, within(1e-14));
    assertThat(there.outcome().values(SECOND.sample())).containsExactly(DIED);
  }

  @Test
  void theBasisIsInTheReleasesOrderWhateverTheFormulas() {
    assertThat(design("died ~ smoker + age", FIRST).at(FIRST).basisSlots()).containsExactly(0, 3);
  }

  @Test
  void everyLevelIsACellWithTheNameOfItsCoefficient() {
    Design design = design("died ~ age + stage + smoker", FIRST);
    SiteDesign there = design.at(FIRST);

    assertThat(there.cells().keySet())
        .map(design::termOfCell)
        .containsExactly("stageI", "stageII", "stageIII", "smoker", "smoker");
    assertThat(there.cells().values())
        .map(cell -> cell.count(FIRST.moments()))
        .containsExactly(1L, 2L, 1L, 2L, 2L);
  }

  @Test
  void theDotIsWhatEverySiteReleasedAndTheRestIsWarnedOf() {
    Design design = design("died ~ .", FIRST, SECOND);

    assertThat(design.names()).containsExactly("(Intercept)", "age", "stageII", "stageIII");
    assertThat(design.warnings())
        .filteredOn(warning -> warning.reason() == WarningReason.COLUMNS_LEFT_OUT)
        .map(Warning::fields)
        .containsExactly(Map.of("columns", List.of("smoker")));
    assertThat(design("died ~ age", FIRST, SECOND).warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          died ~ weight;          UNKNOWN_COLUMN
          died ~ age - weight;    UNKNOWN_COLUMN
          died ~ smoker;          COLUMN_NOT_EVERYWHERE
          died ~ I(stage == "V"); UNKNOWN_LEVEL
          died ~ age:stage;       TERM_NOT_RELEASED
          died ~ log(age);        TERM_NOT_RELEASED
          died ~ age + 0;         UNSUPPORTED_TERM
          died ~ (1 | stage);     UNSUPPORTED_TERM
          died ~ age + died;      BAD_FORMULA
          1 ~ age;                UNSUITABLE_OUTCOME
          """)
  void whatCannotBeMatchedIsRefusedWithItsReason(String formula, Reason reason) {
    assertThat(
            catchThrowableOfType(
                    GramshareException.class, () -> design(formula, FIRST, SECOND).at(FIRST))
                .reason())
        .isEqualTo(reason);
  }
}
