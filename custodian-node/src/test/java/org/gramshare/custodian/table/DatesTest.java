package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Refusals.assertRefused;
import static org.gramshare.custodian.Tables.names;
import static org.gramshare.custodian.Tables.patients;
import static org.gramshare.custodian.table.Columns.read;
import static org.gramshare.custodian.table.Columns.values;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.SPEC_INCOMPLETE;

import java.time.LocalDate;
import java.util.List;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Change;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Columns computed from dates. Day counts and differences are R's. */
class DatesTest {
  private static final String STAY = "columns: {stay: {days-between: [a, b]%s}}\n";

  /** Twenty good stays of 0 to 19 days, and then more rows. */
  private static String stays(String more) {
    StringBuilder table = new StringBuilder("a,b");
    for (int i = 0; i < 20; i++) {
      LocalDate start = LocalDate.of(2020, 1, 1 + i);
      table.append('|').append(start).append(',').append(start.plusDays(i));
    }
    return table + more;
  }

  @Test
  void anAgeIsInCompletedYears() {
    Dataset dataset =
        read(
            "dob,seen|1950-06-15,2020-06-14|1950-06-15,2020-06-15|2000-02-29,2021-02-28|2000-02-29,2021-03-01",
            "remedies: [{column: age, years-between: [dob, seen]}, {column: then, years-between: [dob, 2010-01-01]}]");

    assertThat(names(dataset)).containsExactly("age", "then");
    assertThat(values(dataset, "age")).isEqualTo("69 70 20 21");
    assertThat(values(dataset, "then")).isEqualTo("59 59 9 9");
    assertThat(dataset.changes().about("age")).containsExactly(new Change.ComputedFromDates("age"));
  }

  @Test
  void followUpEndsAtTheEarliestDateThatIsThere() {
    Dataset dataset =
        read(
            "start,died_on,last_seen|2020-02-28,2020-03-01,2020-06-01|2020-02-28,,2021-03-01|2020-06-01,NA,",
            "columns: {followup: {days-between: [start, [died_on, last_seen, 2020-12-31]]}, died: {present: died_on}}");

    assertThat(values(dataset, "followup")).isEqualTo("2 307 213");
    assertThat(values(dataset, "died")).isEqualTo("1 0 0");
    assertThat(dataset.changes().sentences()).noneMatch(sentence -> sentence.contains("2020"));
  }

  @Test
  void aDeathAfterFollowUpIsPointedOutUntilItIsNotCounted() {
    String table =
        "a,b|2020-01-01,2020-12-31T18:00|2020-02-01,2021-01-01|2020-03-01,|2020-04-01,2020-05-01";
    String columns = "columns: {t: {days-between: [a, [b, 2020-12-31]]}, died: {present: b%s}}";

    assertThat(read(table, columns.formatted("")).notes())
        .anyMatch(note -> note.contains("1 in 1 rows") && note.contains("until: 2020-12-31"));
    Dataset censored = read(table, columns.formatted(", until: 2020-12-31"));
    assertThat(values(censored, "died")).isEqualTo("1 0 0 1");
    assertThat(censored.notes()).noneMatch(note -> note.contains("until"));
  }

  @Test
  void daysGoByTheCalendarAndHoursByTheClock() {
    Dataset dataset =
        read(
            "a,b|2020-03-04 23:30,2020-03-05T01:00:00|2020-03-29T01:00+01:00,2020-03-29T04:00+02:00"
                + "|04MAR2020:11:00:00,\"March 6, 2020 12:15 AM\"",
            "columns: {d: {days-between: [a, b]}, h: {hours-between: [a, b]}, m: {hours-between: [a, b], unit: min}}");

    assertThat(values(dataset, "d")).isEqualTo("1 0 2");
    assertThat(values(dataset, "h")).isEqualTo("1.5 2 37.25");
    assertThat(values(dataset, "m")).isEqualTo("90 120 2235");
  }

  /** Each cell is 4 March 2020. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          2020/3/4;
          4 March 2020;
          04-Mar-2020;
          4. März 2020;
          04/03/2020; dates: dmy
          4.3.2020 18:00; dates: dmy
          3/4/2020; dates: mdy
          3/4/20; dates: mdy, century-from: 1930
          20-03-04; dates: ymd, century-from: 1930
          4-Mar-20; century-from: 1921
          20200304; dates: yyyymmdd
          43894.75; dates: [dmy, excel]
          42432; dates: excel-1904
          21978; dates: sas
          21978; dates: stata
          18325; dates: r
          1898964000; dates: sas-datetime
          1898964000000; dates: stata-datetime
          13802724000; dates: spss
          1583344800; dates: unix
          """)
  void aDateIsReadOnlyIfItIsPlainOrDeclared(String cell, String settings) {
    String table = "a,b|2020-03-01,%s|2020-02-01,2020-02-02".formatted(cell);
    if (settings != null) {
      GramshareException refusal =
          assertRefused(SPEC_INCOMPLETE, () -> read(table, STAY.formatted(", bad-dates: missing")));
      assertThat(refusal).hasMessageContainingAll("never guessed", "row 2", "'b'");
      assertThat(Obstacle.remediesOf(refusal)).isEmpty();
    }

    assertThat(values(read(table, STAY.formatted(settings == null ? "" : ", " + settings)), "stay"))
        .isEqualTo("3 1");
  }

  @Test
  void eachColumnMayHaveItsOwnWay() {
    Dataset dataset =
        read(
            "a,b|01/03/2020,03/04/2020|02/03/2020,03/09/2020",
            "dates: dmy\ncolumns: {b: {dates: mdy}, stay: {days-between: [a, b]}}");

    assertThat(names(dataset)).containsExactly("stay");
    assertThat(values(dataset, "stay")).isEqualTo("3 7");
  }

  @ParameterizedTest
  @CsvSource({
    "2020-02-30, '''2020-02-30'' in row 22'",
    "9999-12-31, '''9999-12-31'' in row 22'",
    "unknown, '''unknown'' in row 22'",
    "2020-01-31, 'in row 22, ''b'' (2020-01-31) is before ''a'' (2020-02-01)'"
  })
  void aBadDateIsAnErrorUntilItIsTakenForMissing(String end, String problem) {
    String table = stays("|2020-02-01," + end);
    GramshareException refusal =
        assertRefused(SPEC_INCOMPLETE, () -> read(table, STAY.formatted("")));
    assertThat(refusal).hasMessageContaining(problem);

    Dataset mended =
        read(
            table, STAY.formatted("") + "remedies:\n" + Remedy.lines(Obstacle.remediesOf(refusal)));
    assertThat(mended.moments().n()).isEqualTo(20);
    assertThat(mended.notes()).anyMatch(note -> note.contains("taken for missing"));
  }

  @Test
  void theWrongOrderIsNeverTakenForMissing() {
    String table = "a,b|01/02/2020,01/03/2020|01/03/2020,01/25/2020|01/04/2020,01/09/2020";

    assertThat(
            assertRefused(
                SPEC_INCOMPLETE,
                () -> read(table, STAY.formatted(", dates: dmy, bad-dates: missing"))))
        .hasMessageContaining("Check its 'dates'");
  }

  @Test
  void aConditionMayUseWhatIsComputedOrKeepBadDatesFromIt() {
    String table = stays("|2020-02-01,2020-01-01");

    assertThat(values(read(table, "where: b >= a & stay > 17\n" + STAY.formatted("")), "stay"))
        .isEqualTo("18 19");
  }

  @Test
  void aStandInForNoDeathIsNotADeath() {
    String table = "died_on|2020-01-05|0000-00-00|2020-03-01|2020-04-01";

    assertThat(
            assertRefused(
                SPEC_INCOMPLETE, () -> read(table, "columns: {died: {present: died_on}}")))
        .hasMessageContaining("'0000-00-00' as in row 3");
    assertThat(
            values(
                read(table, "columns: {died: {present: died_on, missing-codes: [0000-00-00, 0]}}"),
                "died"))
        .isEqualTo("1 0 1 1");
  }

  @Test
  void aDateInDisguiseIsRefused() {
    for (String interval :
        List.of("days-between: [2020-01-01, a]", "hours-between: [a, [2024-12-31]]")) {
      assertThat(assertRefused(BAD_SETTING, () -> Tables.spec("columns: {x: {" + interval + "}}")))
          .hasMessageContaining("disguise");
    }
    assertThat(
            assertRefused(
                SPEC_INCOMPLETE,
                () ->
                    read(
                        "a,b|2020-01-01,|2020-01-07,",
                        "columns: {x: {days-between: [a, [b, 2024-12-31]]}}")))
        .hasMessageContaining("every row ends on the same day");
  }

  @Test
  void theDatesThemselvesStayEvenIfTheyLookLikeMeasures() {
    String table = "a,b|5,9|7,20|8,9";
    String stay = "dates: sas\nremedies:\n- {column: stay, days-between: [a, b]}\n";

    assertThat(names(read(table, stay))).containsExactly("stay");
    assertThat(
            assertRefused(
                SPEC_INCOMPLETE,
                () -> read(table, stay + "- {column: x, from: a, release: true, type: number}")))
        .hasMessageContaining("'x' (from 'a') is a date");
  }

  @Test
  void hoursNeedTimes() {
    assertThat(
            assertRefused(
                SPEC_INCOMPLETE, () -> read(stays(""), "columns: {h: {hours-between: [a, b]}}")))
        .hasMessageContaining("no times of day");
  }

  @Test
  void inspectingSaysWhatDatesCanGiveAndWhatTheyNeed() {
    String proposal =
        Tables.proposal(Tables.with(patients(30, 1), "seen", i -> (1 + i % 28) + "/03/2020"));

    assertThat(proposal).contains("days-between", "[seen]", "'dates: dmy' or 'dates: mdy'");
    assertThat(Tables.proposal(patients(30, 1))).doesNotContain("days-between");
  }
}
