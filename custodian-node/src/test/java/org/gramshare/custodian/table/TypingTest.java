package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.custodian.Tables.fault;
import static org.gramshare.custodian.Tables.names;
import static org.gramshare.custodian.Tables.proposal;
import static org.gramshare.custodian.Tables.with;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.spec.Remedy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No identifier or date is released, and no measure is taken for one. */
class TypingTest {
  private static final int N = 300;
  private static final List<String> BASE = Tables.patients(N, 1);

  private static IntFunction<Object> values(String shape) {
    Random random = new Random(1);
    return switch (shape) {
      case "excel" -> i -> 43_000 + random.nextInt(900);
      case "excel-time" -> i -> 43_000 + 900 * random.nextDouble();
      case "sas" -> i -> i % 30 == 0 ? 0 : 21_000 + random.nextInt(900);
      case "eighties" -> i -> random.nextInt(8_400, 11_500);
      case "one-week" -> i -> 44_001 + random.nextInt(7);
      case "day-first" -> i -> 10_000 * random.nextInt(1, 29) + 100 * random.nextInt(1, 13) + 92;
      case "sas-births" -> i -> random.nextInt(-9_000, 9_000);
      case "compact" ->
          i -> LocalDate.of(2019, 1, 1).plusDays(random.nextInt(900)).toString().replace("-", "");
      case "epoch" -> i -> 86_400L * (17_000 + random.nextInt(900));
      case "decimal-year" -> i -> 2015 + 4 * random.nextDouble();
      case "six-digits" -> i -> random.nextInt(100_000, 1_000_000);
      case "nine-digits" -> i -> random.nextInt(1_000_000_000);
      case "serial" -> i -> 3 * i + random.nextInt(3);
      case "padded" -> i -> "%05d".formatted(i);
      case "small" -> i -> random.nextInt(90);
      case "thousands" -> i -> 1_000 * random.nextInt(100, 450);
      case "grams" -> i -> random.nextInt(1_500, 4_500);
      case "year" -> i -> random.nextInt(1990, 2020);
      case "flag" -> i -> random.nextInt(2);
      case "few" -> i -> 1 + random.nextInt(8);
      case "words" -> i -> "Name" + (char) ('a' + random.nextInt(20));
      default -> throw new IllegalArgumentException(shape);
    };
  }

  @ParameterizedTest
  @CsvSource({
    "x, excel",
    "x, excel-time",
    "x, sas",
    "x, day-first",
    "account, nine-digits",
    "discharge, excel",
    "death_date_days, sas-births",
    "surgery_day, one-week",
    "death, eighties",
    "x, compact",
    "x, epoch",
    "x, decimal-year",
    "x, six-digits",
    "x, nine-digits",
    "dob, sas-births",
    "BRTHDT, sas-births",
    "AdmitDate, sas",
    "birth, sas-births",
    "MRN, grams",
    "PatientID, small",
    "nhs_number, small",
    "subject, small",
    "ptno, small",
    "Patient #, grams",
    "id_patient, small",
    "hadm_id, grams",
    "HOSPNUM, small",
    "zip, small",
    "last_name, words"
  })
  void whatMayIdentifyIsLeftOutUntilTheSpecInsists(String name, String shape) {
    List<String> lines = with(BASE, name, values(shape));
    String type = "type: " + (shape.equals("words") ? "factor" : "number");
    Dataset dataset = Tables.read(lines, "");

    assertThat(names(dataset)).doesNotContain(name);
    assertThat(dataset.notes())
        .anyMatch(note -> note.contains(Remedy.on(name, "release: true, " + type).yaml()));
    assertThat(names(Tables.read(lines, proposal(lines)))).doesNotContain(name);
    assertThatThrownBy(
            () ->
                Tables.read(
                    lines, "columns: {age: {}, '%s': {person: false, %s}}".formatted(name, type)))
        .as("a type alone, as an earlier 'inspect' proposed it")
        .hasMessageContaining("cannot be released");
    assertThat(
            names(
                Tables.read(
                    lines, "columns: {age: {}, '%s': {release: true, %s}}".formatted(name, type))))
        .contains(name);
  }

  @ParameterizedTest
  @CsvSource({"x, serial", "x, padded"})
  void aDeclaredTypeIsEnoughWhereOnlyUniquenessSpeaks(String name, String shape) {
    List<String> lines = with(BASE, name, values(shape));

    assertThat(names(Tables.read(lines, ""))).doesNotContain(name);
    assertThat(names(Tables.read(lines, "columns: {x: {type: number}}"))).containsExactly(name);
  }

  @ParameterizedTest
  @CsvSource({
    "total_charges, six-digits",
    "x, thousands",
    "birth_weight, grams",
    "bwt, grams",
    "birth_year, year",
    "pid, flag",
    "ID14, flag",
    "covid, flag",
    "opioid, small",
    "num_medications, small",
    "visit_number, few",
    "patient_age, small",
    "pt, small",
    "days_since_index_date, grams",
    "update, flag"
  })
  void aMeasureStaysANumber(String name, String shape) {
    Dataset dataset = Tables.read(with(BASE, name, values(shape)), "");

    assertThat(dataset.schema().find(name).orElseThrow().isFactor()).isFalse();
    assertThat(dataset.repetition()).isEmpty();
  }

  @Test
  void thePersonIsTheIdentifierThatRepeats() {
    List<String> lines = fault("patient-number-released/table.csv");
    long people = lines.stream().skip(1).map(line -> line.split(",", -1)[1]).distinct().count();

    assertThat(proposal(lines)).contains("\nid: patient_nbr", "encounter_id: {release: false}");
    for (String spec :
        List.of("", "id: encounter_id\nkeep: first", "columns: [age, died]", proposal(lines))) {
      Preparation fixed = Tables.fixed(lines, spec);

      assertThat(Tables.broken(Tables.draft(lines, spec))).containsExactly("one-row-per-person");
      assertThat(names(fixed.dataset())).containsExactly("age", "died");
      assertThat(Tables.release(fixed.draft()).moments().n()).isEqualTo(people);
    }
  }

  @Test
  void aDatabasesIntervalsAreTimes() {
    assertThat(names(Tables.read(with(BASE, "x", i -> "P" + i % 9 + "DT2H"), "")))
        .doesNotContain("x");
    assertThat(levels(i -> "P" + i % 3, "")).containsExactly("P0", "P1", "P2");
  }

  @Test
  void datesHeldAsDayNumbersAreDates() {
    assertThat(names(Tables.read(fault("date-serial-released/table.csv"), "")))
        .containsExactly("age", "died");
  }

  /** Each person has two rows, which agree in age, sex and ward. */
  private static List<String> twice(int people, boolean adjacent, IntFunction<Object> id) {
    List<String> once = with(Tables.patients(people, 1), "x", id);
    List<String> lines = new ArrayList<>(once.subList(0, 1));
    IntStream.range(0, 2 * people)
        .forEach(i -> lines.add(once.get(1 + (adjacent ? i / 2 : i % people))));
    Random random = new Random(2);
    return with(lines, "pulse", i -> 60 + random.nextInt(30));
  }

  @ParameterizedTest
  @CsvSource({
    "200, true, %d",
    "200, false, 7%05d",
    "200, false, k%x",
    "5000, false, %d",
    "5000, false, k%x",
    "5000, true, %05d"
  })
  void anIdWithNoTellingNameIsFoundByItsValuesThoughItIsNotReleased(
      int people, boolean adjacent, String format) {
    Dataset dataset =
        Tables.read(twice(people, adjacent, format::formatted), "columns: [age, died]");

    assertThat(dataset.repetition().orElseThrow().problem()).contains("'x'", "name the person");
  }

  @Test
  void repeatedPeopleAreNoticedInATableWithNoId() {
    Random random = new Random(3);
    List<String> lines = twice(200, true, i -> random.nextGaussian());

    assertThat(Tables.read(lines, "").repetition().orElseThrow().problem())
        .contains("Export the table with the person's id");
  }

  @Test
  void oneRepeatLateInALongTableIsNoticed() {
    List<String> lines =
        with(Tables.patients(9_000, 1), "mrn", i -> "M" + (i == 8_999 ? 6_000 : i));

    assertThat(Tables.read(lines, "columns: [age]").repetition()).isPresent();
    assertThat(Tables.read(lines.subList(0, 9_000), "columns: [age]").repetition()).isEmpty();
  }

  @Test
  void columnsThatFollowFromOthersAreNoSignOfRepeats() {
    Random random = new Random(1);
    List<String> lines =
        new ArrayList<>(List.of("age,decade,log_age,height,weight,bmi,hospital_id,country"));
    for (int i = 0; i < 3_000; i++) {
      int age = random.nextInt(18, 95);
      int height = random.nextInt(150, 200);
      int weight = random.nextInt(50, 110);
      int hospital = random.nextInt(200);
      lines.add(
          "%d,%d,%s,%d,%d,%s,%d,c%d"
              .formatted(
                  age,
                  age / 10,
                  Math.log(age),
                  height,
                  weight,
                  1e4 * weight / height / height,
                  hospital,
                  hospital * 7 % 5));
    }

    assertThat(Tables.read(lines, "").repetition()).isEmpty();
  }

  @Test
  void diagnosisCodesRepeatAmongDifferentPeople() {
    Random random = new Random(1);

    assertThat(
            Tables.read(
                    with(
                        BASE,
                        "main",
                        i -> "I" + (10 + random.nextInt(30)) + "." + random.nextInt(4)),
                    "")
                .repetition())
        .isEmpty();
  }

  @Test
  void aGuessNeverOverrulesAnId() {
    List<String> lines = with(with(BASE, "id", i -> i), "case_id", i -> i / 3);

    assertThat(proposal(lines)).contains("\nid: id ", "{column: case_id, person: false}");
    for (String spec : List.of("", "id: id")) {
      Preparation refused = Tables.fixed(lines, spec);

      assertThat(refused.applied()).isEmpty();
      assertThat(Tables.broken(refused.draft())).containsExactly("one-row-per-person");
    }
  }

  @Test
  void aUniquePatientNumberSettlesIt() {
    assertThat(
            Tables.read(with(with(BASE, "patient_id", i -> i), "procedure_id", i -> i % 60), "")
                .repetition())
        .isEmpty();
  }

  @Test
  void aBloodPressureIsNoId() {
    Random random = new Random(1);

    assertThat(
            Tables.read(
                    with(BASE, "bp", i -> random.nextInt(100, 160) + "/" + random.nextInt(60, 99)),
                    "")
                .repetition())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hospital_number", "study_code"})
  void aPersonMayBeNamedLikeAGroup(String name) {
    List<String> lines = twice(200, false, i -> i);
    lines.set(0, lines.get(0).replace(",x,", "," + name + ","));

    assertThat(Tables.read(lines, "").repetition().orElseThrow().problem())
        .contains("'" + name + "' may name the person");
  }

  @Test
  void rowsWithNoIdGoOnlyByConsent() {
    List<String> lines = with(BASE, "mrn", i -> i < 3 ? "" : i / 2);

    assertThatThrownBy(() -> Tables.read(lines, "id: mrn"))
        .hasMessageContainingAll("Row 2 ", "drop-rows-without-id");
    assertThat(Tables.fixed(lines, "").dataset().moments().n()).isEqualTo(149);
  }

  @Test
  void anIdThatStartsLateIsStillRead() {
    List<String> lines =
        with(Tables.patients(5_000, 1), "x", i -> i < 4_200 ? "" : "key-%05d".formatted(i / 2));

    assertThat(Tables.read(lines, "columns: [age]").repetition()).isPresent();
  }

  @Test
  void aDateIsNeverThePerson() {
    Random random = new Random(1);
    int[] days = random.ints(N, 43_000, 43_060).toArray();

    assertThat(
            Tables.read(with(with(BASE, "x", i -> days[i]), "y", i -> days[i] * 7 % 19), "")
                .repetition())
        .isEmpty();
  }

  @Test
  void visitsThatCountUpShowTheirSubject() {
    Dataset dataset =
        Tables.read(with(with(BASE, "Chick", i -> 1 + i / 12), "Time", i -> 2 * (i % 12)), "");

    assertThat(dataset.repetition().orElseThrow().problem())
        .contains("'Chick' may name the person", "'Time' counts up");
  }

  @Test
  void aFewRepeatsOfALongNumberAreNoAccident() {
    int[] numbers = new Random(1).ints(N, 1_000_000, 9_000_000).toArray();

    assertThat(Tables.read(with(BASE, "Fall", i -> numbers[i % 290]), "").repetition()).isPresent();
  }

  @Test
  void aSortedTableIsNoSignOfRepeats() {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("site,age,decade,sex"));
    random
        .ints(3_000, 0, 5 * 70 * 2)
        .sorted()
        .forEach(
            k ->
                lines.add(
                    "%d,%d,%d,%d".formatted(k / 140, 20 + k / 2 % 70, 2 + k / 2 % 70 / 10, k % 2)));

    assertThat(Tables.read(lines, "").repetition()).isEmpty();
  }

  @Test
  void monthsAreDates() {
    assertThat(
            names(
                Tables.read(
                    with(BASE, "x", i -> List.of("Jan-92", "Feb-92", "Mar-92").get(i % 3)), "")))
        .doesNotContain("x");
  }

  @Test
  void theStewardCanSayThatAnIdentifierIsNotAPerson() {
    List<String> lines = with(BASE, "match_id", i -> i / 3);

    assertThat(Tables.read(lines, "").repetition().orElseThrow().problem())
        .contains("{column: match_id, person: false}");
    assertThat(Tables.read(lines, "remedies: [{column: match_id, person: false}]").repetition())
        .isEmpty();
  }

  @Test
  void aCodeKeepsItsText() {
    List<String> lines = fault("codes-with-zeros/table.csv");

    assertThat(names(Tables.read(lines, ""))).doesNotContain("icd9");
    assertThat(Tables.read(lines, proposal(lines)).schema().find("icd9").orElseThrow().levels())
        .containsExactlyInAnyOrder("042", "0042", "250.1", "250.10");
    assertThat(levels(i -> List.of("042", "0042", "7").get(i % 3), ""))
        .containsExactlyInAnyOrder("042", "0042", "7");
    assertThat(
            Tables.read(with(BASE, "admission_type_id", values("few")), "")
                .schema()
                .column(5)
                .levels())
        .hasSize(8);
  }

  @Test
  void aSpecMayStillNameALevelAsAPlainNumber() {
    assertThat(
            levels(
                i -> List.of("0.0", "0.50", "1.0").get(i % 3),
                "columns: {x: {levels: [1, 0.5, 0]}}"))
        .containsExactly("1", "0.5", "0");
    assertThat(
            levels(
                i -> List.of("1.0", "2.0", "9.0").get(i % 3),
                "columns: {x: {type: factor, missing-codes: [9]}}"))
        .containsExactly("1", "2");
  }

  private static List<String> levels(IntFunction<Object> cell, String spec) {
    return Tables.read(with(BASE, "x", cell), spec).schema().find("x").orElseThrow().levels();
  }
}
