package org.gramshare.analyst.formula;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.entry;

import java.util.List;
import java.util.Map;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading a formula, before any release is known. */
class FormulaTest {
  private static Reason refusal(Runnable reading) {
    return catchThrowableOfType(GramshareException.class, reading::run).reason();
  }

  /** The labels are those of R's terms(). */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a*b*c;             a, b, c, a:b, a:c, b:c, a:b:c
          (a+b+c)^2;         a, b, c, a:b, a:c, b:c
          a:b+c;             c, a:b
          a*b-a;             b, a:b
          b:a+a+b;           a, b, b:a
          a+a;               a
          (a+b):c;           a:c, b:c
          a+b:c*d;           a, d, b:c, b:c:d
          a+offset(w)+b;     a, b
          I(a/10)+log(b+1);  I(a/10), log(b + 1)
          -a+b;              b
          """)
  void termsExpandAsInR(String predictors, String labels) {
    Terms terms = Terms.of(Formula.parse("y ~ " + predictors).predictors(), List::of);

    assertThat(terms.terms())
        .map(
            term ->
                term.stream().map(v -> terms.variables().get(v).toString()).collect(joining(":")))
        .containsExactly(labels.split(", ", -1));
  }

  /** The spellings are those of R's deparse(). */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      textBlock =
          """
          100000;          1e+05
          0.0001;          1e-04
          0.001;           0.001
          123456;          123456
          1.50;            1.5
          a+b*c;           a + b * c
          a / b;           a/b
          splines::ns(a);  ns(a)
          a%in%c('x','y'); a %in% c("x", "y")
          f(a,ref='b');    f(a, ref = "b")
          `a b`+`c`;       `a b` + c
          """)
  void anExpressionIsSpelledAsInR(String text, String spelling) {
    assertThat(Parser.parse(text)).hasToString(spelling);
  }

  @ParameterizedTest
  @CsvSource({
    "-2^2 * a, -4",
    "2^3^2 * a, 512",
    "a / 4 / 2, 0.125",
    "a - a - a, -1",
    "a + a * 3, 4"
  })
  void arithmeticHasThePrecedenceOfR(String sum, double weight) {
    assertThat(Formula.parseContrast(sum)).isEqualTo(Map.of("a", weight));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a * b", "a + 1", "a^2"})
  void aContrastMustBeLinear(String sum) {
    assertThat(refusal(() -> Formula.parseContrast(sum))).isEqualTo(Reason.BAD_CONTRAST);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "y", "~ a", "y ~", "y ~ (a", "y ~ a b", "y ~ a $ b", "y ~ 1e999"})
  void whatIsNotAFormulaIsRefused(String text) {
    assertThat(refusal(() -> Formula.parse(text))).isEqualTo(Reason.BAD_FORMULA);
  }

  @Test
  void lengthPartsAndDepthAreBounded() {
    assertThat(
            List.of(
                "a".repeat(50_000),
                "a+".repeat(1_100) + "a",
                "(".repeat(41) + "a" + ")".repeat(41)))
        .map(terms -> refusal(() -> Formula.parse("y ~ " + terms)))
        .containsOnly(Reason.FORMULA_TOO_LARGE);
  }

  @Test
  void itNamesEachColumnOnceWithTheOutcomeFirst() {
    assertThat(Formula.parse("y ~ log(b) + a:b - (c) + offset(-d)").names())
        .containsExactly("y", "b", "a", "c", "d");
  }

  @Test
  void aPredictionsLevelMayHoldAComma() {
    assertThat(Formula.parseValues("age = 60, ward=east, upper,sex=male"))
        .containsExactly(entry("age", "60"), entry("ward", "east, upper"), entry("sex", "male"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"age", "=60", "age=60,age=61"})
  void aPredictionNamesEachValueOnce(String values) {
    assertThat(refusal(() -> Formula.parseValues(values))).isEqualTo(Reason.BAD_PREDICTION);
  }
}
