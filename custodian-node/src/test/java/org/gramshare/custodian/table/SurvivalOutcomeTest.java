package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.synthesis.OwnValues;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is released for a time to an event. */
class SurvivalOutcomeTest {
  private static final String SPEC = "survival: [{time: days, event: died}]";

  /**
   * Whole days, of which most are one or two people's. A tenth of the people are followed for just
   * a year.
   */
  private static final List<String> TABLE =
      Tables.with(
          Tables.patients(1_200, 1),
          "days",
          i -> i % 10 == 0 ? 365 : 1 + (long) (500 * new SplittableRandom(i).nextExponential()));

  private static Map<Double, Long> holders(Rows rows) {
    return Arrays.stream(rows.column(rows.schema().indexOf("days")))
        .boxed()
        .collect(Collectors.groupingBy(day -> day, Collectors.counting()));
  }

  @Test
  void theHazardHasTenEventsAnIntervalAndAddsUpToTheEvents() {
    Rows rows = Tables.rows(Tables.read(TABLE, SPEC));
    Derivation.Hazard hazard = rows.schema().hazards().get(0);
    double[] days = rows.column(rows.schema().indexOf("days"));
    double[] died = rows.column(rows.schema().indexOf("died"));

    assertThat(hazard.rates()).hasSizeBetween(10, 20);
    assertThat(
            IntStream.range(0, days.length)
                .filter(i -> died[i] == 1)
                .boxed()
                .collect(
                    Collectors.groupingBy(
                        i -> hazard.breaks().stream().filter(edge -> edge < days[i]).count(),
                        Collectors.counting()))
                .values())
        .hasSameSizeAs(hazard.rates())
        .allMatch(events -> events >= 10);
    // At the maximum of the likelihood they are equal, and two digits are within 5%.
    assertThat(Arrays.stream(rows.column(rows.schema().indexOf(hazard.term()))).sum())
        .isCloseTo(Arrays.stream(died).sum(), withinPercentage(5));
  }

  @Test
  void noTimeThatFewPeopleShareIsReleased() {
    Map<Double, Long> real = holders(Tables.rows(Tables.read(TABLE, SPEC)));
    Rows sample = Tables.release(Tables.draft(TABLE, SPEC)).sample();

    assertThat(
            Stream.concat(
                    holders(sample).keySet().stream(),
                    sample.schema().hazards().get(0).breaks().stream())
                .filter(real::containsKey))
        .containsExactly(365.0);
  }

  @Test
  void norIsOneThatAnotherGeneratorMeetsByChance() {
    Rows real = Tables.rows(Tables.read(TABLE, SPEC));
    Rows sample = Tables.release(Tables.draft(TABLE, SPEC)).sample();
    double[][] columns =
        IntStream.range(0, real.schema().columns().size())
            .mapToObj(sample::column)
            .toArray(double[][]::new);
    int days = real.schema().indexOf("days");
    columns[days] = Arrays.stream(columns[days]).map(Math::rint).toArray();
    Rows rounded = Rows.deriving(real.schema(), columns);

    assertThat(holders(rounded).keySet().stream().filter(holders(real)::containsKey))
        .hasSizeGreaterThan(100);
    assertThat(
            holders(OwnValues.removed(rounded, real, new SplittableRandom(1)).orElseThrow())
                .keySet()
                .stream()
                .filter(holders(real)::containsKey))
        .containsExactly(365.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      survival: [{time: ward, event: died}]; never negative
      survival: [{time: days, event: ward}]; needs yes or no
      survival: [{time: died, event: days}]; needs an event
      survival: [{time: days, event: days}]; another column
      survival: [days, died]; time: COLUMN
      survival: [{time: day, event: died}]; 'day'
      outcomes: {days: cox}; --survival TIME,EVENT
      """)
  void aMistakeIsNamed(String yaml, String message) {
    assertThatThrownBy(() -> Tables.draft(TABLE, yaml))
        .isInstanceOf(GramshareException.class)
        .hasMessageContaining(message.replace("'", ""));
  }
}
