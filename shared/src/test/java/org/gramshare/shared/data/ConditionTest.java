package org.gramshare.shared.data;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Refusals.assertRefused;

import java.io.StringReader;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.gramshare.shared.text.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionTest {
  private static final List<String> NAMES = List.of("age", "ward", "ok", "low bp", "seen");

  private record Line(String cells) implements Condition.Row {
    Optional<String> cell(String column) {
      return Optional.of(cells.split(",", -1)[NAMES.indexOf(column)])
          .filter(it -> !it.equals("NA"));
    }

    @Override
    public boolean isMissing(String column) {
      return cell(column).isEmpty();
    }

    @Override
    public double number(String column) {
      return cell(column).map(Double::valueOf).orElse(Double.NaN);
    }

    @Override
    public Optional<Boolean> hasLevel(String column, String level) {
      return cell(column).map(level::equals);
    }

    @Override
    public Optional<LocalDateTime> moment(String column) {
      return cell(column).map(LocalDateTime::parse);
    }

    @Override
    public Optional<Boolean> truth(String column) {
      return cell(column).flatMap(Levels::truth);
    }

    @Override
    public OptionalInt compare(String column, String other, boolean ordered) {
      return isMissing(column) || isMissing(other)
          ? OptionalInt.empty()
          : OptionalInt.of(Double.compare(number(column), number(other)));
    }
  }

  /** The first letter of each row's answer. */
  private static String answers(String condition) {
    return Stream.of(
            "17,ICU,T,20,2019-12-31T23:59",
            "18,CCU,F,18,2020-01-01T00:00",
            "NA,ICU,T,1,2020-01-01T15:00",
            "70,NA,NA,NA,NA",
            "45,east,T,-2,2020-01-02T00:00")
        .map(cells -> Condition.parse(condition).test(new Line(cells)).name().substring(0, 1))
        .collect(joining());
  }

  /** The answers are R's on the same five rows, with U for NA. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          age >= 18;NYUYY
          18 < age;NNUYY
          age >= 18 & ward %in% c("ICU", "CCU");NYUNN
          age > 60 | ward == "ICU";YNYYN
          !ward %in% c("ICU");NYNYY
          ward != "ICU";NYNUY
          !is.na(age) & !ok;NYNUN
          age < 18 | age > 60 & ok;YNUUN
          (age < 18 | age > 60) & ok == TRUE;YNUUN
          age > `low bp`;NNUUY
          `low bp` %in% c(-2, 1e0);NNYNY
          !(age > 20 & ward == "CCU");YYYUY
          """)
  void answersAsRDoes(String condition, String expected) {
    assertThat(answers(condition)).isEqualTo(expected);
  }

  @Test
  void wordsMayStandForSigns() {
    assertThat(answers("not (age > 20 and ward = 'CCU') or age < 0")).isEqualTo("YYYUY");
  }

  @Test
  void aDayStandsForAllOfIt() {
    assertThat(answers("seen <= \"2020-01-01\"")).isEqualTo("YYYUN");
    assertThat(answers("seen == as.Date('2020-01-01')")).isEqualTo("NYYUN");
    assertThat(answers("seen > 2020-01-01")).isEqualTo("NNNUY");
    assertThat(answers("seen > \"2020-01-01 12:00\"")).isEqualTo("NNYUY");
  }

  @Test
  void tellsWhatItMentions() {
    Condition condition = Condition.parse("age >= 18 & ward %in% c('ICU', 'CCU') | !ok");

    assertThat(condition.columns()).containsExactly("age", "ward", "ok");
    assertThat(condition.levels("ward")).containsExactly("ICU", "CCU");
    assertThat(condition.mentions().get(0).use()).isEqualTo(Condition.Use.NUMBER);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          '';a column or a value is missing
          age >;at its end
          18 <= age <= 65;Join comparisons
          (age > 1;')' is missing
          age * 2 > 1;no arithmetic
          ward == "ICU;not closed
          ward > "ICU";For levels, use %in%
          age > "18";without quotes
          seen > "31/12/2020";a date such as
          seen > "2020-02-30";no such date
          age == NA;is.na
          log(age) > 1;log() cannot be used
          ward %in% c(ICU);takes a list
          1 < 2;name is needed
          age > 1e999;too large
          """)
  void aMistakeIsNamed(String condition, String problem) {
    assertThat(assertRefused(BAD_SETTING, () -> Condition.parse(condition)))
        .hasMessageContaining(problem);
  }

  @Test
  void sizeAndDepthAreBounded() {
    assertThat(assertRefused(BAD_SETTING, () -> Condition.parse("(".repeat(3_000))))
        .hasMessageContaining("nested");
    assertThat(assertRefused(BAD_SETTING, () -> Condition.parse("!".repeat(3_000) + "ok")))
        .hasMessageContaining("nested");
    assertThat(assertRefused(BAD_SETTING, () -> Condition.parse("ok|".repeat(2_000) + "ok")))
        .hasMessageContaining("limit");
    assertThat(answers("ok|".repeat(1_300) + "ok")).isEqualTo("YNYUY");
  }

  @Test
  void yamlMayNotSwallowANegation() {
    Setting file = Setting.parse("a.yaml", new StringReader("a: ! is.na(age)\nb: '!is.na(age)'"));

    assertThat(assertRefused(BAD_SETTING, () -> file.get("a").parsed(Condition::parse)))
        .hasMessageContainingAll("line 1", "in quotes");
    assertThat(file.get("b").parsed(Condition::parse).text()).isEqualTo("!is.na(age)");
  }
}
