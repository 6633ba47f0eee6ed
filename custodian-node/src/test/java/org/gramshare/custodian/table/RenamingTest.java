package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Refusals.assertRefused;
import static org.gramshare.custodian.Tables.names;
import static org.gramshare.custodian.Tables.patients;
import static org.gramshare.custodian.table.Columns.read;
import static org.gramshare.custodian.table.Columns.values;
import static org.gramshare.shared.Reason.BAD_SAMPLE;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.SPEC_INCOMPLETE;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gramshare.custodian.Tables;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Renaming, recoding and converting. */
class RenamingTest {
  private static final String TABLE = "a,b,c|1,10,x|2,30,y|4,20,x";

  @Test
  void aRenamedColumnTakesItsSourcesPlace() {
    Dataset dataset = read(TABLE, "remedies: [{column: B, from: b}]");

    assertThat(names(dataset)).containsExactly("a", "B", "c");
    assertThat(values(dataset, "B")).isEqualTo("10 30 20");
    assertThat(dataset.changes().all()).isEmpty();
  }

  @Test
  void namesMayBeSwappedOrTakenOver() {
    Dataset swapped = read(TABLE, "columns: {a: {from: b}, b: {from: a}}");
    Dataset shadowed = read(TABLE, "remedies: [{column: c, from: a}]");

    assertThat(values(swapped, "a")).isEqualTo("10 30 20");
    assertThat(values(swapped, "b")).isEqualTo("1 2 4");
    assertThat(names(shadowed)).containsExactly("c", "b");
    assertThat(values(shadowed, "c")).isEqualTo("1 2 4");
  }

  @Test
  void oneSourceMayBeANumberAndAFactor() {
    Dataset dataset =
        read(
            "x;y|1,5;1|2,25;2|1,5;4",
            "columns: {x: {type: number}}\n"
                + "remedies: [{column: size, from: x, recode: {1.50: small, 2.25: large}}]");

    assertThat(values(dataset, "x")).isEqualTo("1.5 2.25 1.5");
    assertThat(values(dataset, "size")).isEqualTo("small large small");
    assertThat(dataset.notes()).anyMatch(note -> note.contains("more than once"));
  }

  @ParameterizedTest
  @CsvSource({
    "mrn, 7, 3, type: number, an identifier",
    "t0, 43831, 1, 'scale: 0.001, shift: -40', a date",
    "t0, 43831, 1, 'recode: {43831: early}', a date"
  })
  void noRenameOrScaleReleasesAnIdentifierOrADate(
      String source, int first, int step, String settings, String kind) {
    List<String> table = Tables.with(patients(100, 1), source, i -> first + i * step);
    String yaml = "columns: {age: {}, cost: {from: %s, %s}}".formatted(source, settings);

    assertThat(assertRefused(SPEC_INCOMPLETE, () -> Tables.read(table, yaml)))
        .hasMessageContaining("'cost' (from '" + source + "') is " + kind);
  }

  @Test
  void theIdIsTheSourcesAndHasNoOtherName() {
    assertThat(assertRefused(BAD_SETTING, () -> read(TABLE, "id: a\ncolumns: {n: {from: a}}")))
        .hasMessageContaining("names the person");
    Dataset dataset = read("a,b|1,5|1,6|2,7", "id: a\nkeep: last\ncolumns: {a: {from: b}}");
    assertThat(values(dataset, "a")).isEqualTo("6 7");
  }

  /** More rows than a block, after which the unwanted columns are no longer read. */
  @Test
  void takingOverAnIdsNameDoesNotHideThatPeopleRepeat() {
    List<String> table = Tables.with(patients(5_000, 1), "patient_id", i -> i % 4_990);

    assertThat(Tables.read(table, "columns: {patient_id: {from: age}}").repetition())
        .hasValueSatisfying(found -> assertThat(found.problem()).contains("'patient_id'"));
  }

  @Test
  void aSourceThatIsAbsentOrThereTwiceIsNamed() {
    assertThat(assertRefused(UNKNOWN_COLUMN, () -> read(TABLE, "columns: {A: {from: z}}")))
        .hasMessageContainingAll("'A' comes from 'z'", "a, b, c");
    assertRefused(MALFORMED_TABLE, () -> read("a,a|1,2|3,4", "columns: {A: {from: a}}"));
  }

  @Test
  void recodingAFactorOnlyRespellsIt() {
    Dataset dataset =
        read(
            "sexe|1|2.0|f|1.0|9|2",
            "columns: {SEX: {from: sexe, recode: {1: F, 2: M, f: F}, levels: [M, F], missing-codes: [9]}}");

    assertThat(values(dataset, "SEX")).isEqualTo("F M F F M");
    assertThat(dataset.schema().column(0).levels()).containsExactly("M", "F");
    assertThat(dataset.changes().about("SEX")).containsExactly(new Change.MissingCodesRead("SEX"));
  }

  @Test
  void mergingAndCodesForMissingFollowTheRecoding() {
    Dataset dataset =
        read(
            "x|1|2|3|4|3",
            "columns: {x: {recode: {1: A, 2: B, 3: C, 4: U}, merge: {AB: [A, B]}, missing-codes: [U]}}");

    assertThat(values(dataset, "x")).isEqualTo("AB AB C C");
    assertThat(dataset.changes().all()).contains(new Change.Merged("x", "AB"));
  }

  @Test
  void aNumericCodeForMissingIsTheSourcesAndNotATarget() {
    String settings = "recode: {1: 0, 2: 1}, missing-codes: [0]";

    assertThat(values(read("x|1|2|0|1", "columns: {x: {" + settings + "}}"), "x"))
        .isEqualTo("0 1 0");
    assertThat(values(read("x|1|2|0|1", "columns: {x: {type: factor, " + settings + "}}"), "x"))
        .isEqualTo("0 1 0");
  }

  @Test
  void aCodeThatTheRecodingMissesIsPointedOut() {
    assertThat(read("x|1|2|3", "columns: {x: {recode: {1: F, 2: M, 4: X}}}").notes())
        .anyMatch(note -> note.contains("does not name [3]"))
        .anyMatch(note -> note.contains("recodes [4], which no row has"));
  }

  @Test
  void dressedNumbersAreReadAndThenConverted() {
    Dataset dataset =
        read(
            "trop,alter,bill|<0.01,> 89,\"$2,417\"|0.1,61,$300|0.07,999,$1|0.02,70,$55",
            """
            columns:
              TROP: {from: trop, recode: {"<0.01": 0.005}, from-unit: ng/mL, unit: ng/L}
              AGE: {from: alter, recode: {"> 89": 90}, missing-codes: [999], scale: 12, top: 1000, missing: fill, fill: 800}
              COST: {from: bill, strip: ["$"], scale: 0.001}
            """);

    assertThat(values(dataset, "TROP")).isEqualTo("5 100 70 20");
    assertThat(values(dataset, "AGE")).isEqualTo("1000 732 800 840");
    assertThat(values(dataset, "COST")).isEqualTo("2.417 0.3 0.001 0.055");
    assertThat(dataset.schema().column(0).type()).isEqualTo(Column.Type.WHOLE);
    assertThat(dataset.changes().about("TROP"))
        .containsExactly(
            new Change.Converted("TROP", 1000, 0), new Change.Recoded("TROP", List.of(5.0)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          from-unit: mg/dL, unit: mmol/L; depends on the substance. Give 'scale'
          from-unit: stone, unit: kg; 'stone' is not known. Give 'scale'
          from-unit: kg, unit: cm; different things
          from-unit: kPa; needs the 'unit'
          from-unit: kPa, unit: mmHg, scale: 75; not what turns kPa into mmHg
          scale: 0; must not be 0
          scale: 2, levels: [a]; for a factor
          top: 9, recode: {1: one}; must be a number
          recode: {9: NA}; missing-codes
          from: a, present: b; only one of
          """)
  void aMistakeInTheSettingsIsNamed(String settings, String problem) {
    assertThat(assertRefused(BAD_SETTING, () -> Tables.spec("columns: {x: {" + settings + "}}")))
        .hasMessageContaining(problem);
  }

  @Test
  void aGivenSampleHasTheReleasedNamesAndValues(@TempDir Path folder) throws IOException {
    Dataset dataset =
        read(
            "g,m,t0,t1|1,1.6,2020-01-01,2020-01-03|2,1.8,2020-01-02,2020-01-09|2,0.5,,",
            "where: m > 100\ncolumns: {G: {from: g, recode: {1: 2, 2: 1}, type: factor},"
                + " m: {from-unit: m, unit: cm, top: 175}, stay: {days-between: [t0, t1]}}");
    Path sample = folder.resolve("sample.csv");

    Files.writeString(sample, "G,m,stay\n1,190,3\n2,150,4\n");
    Rows rows = dataset.readSample(sample.toString());
    assertThat(rows.column(0)).containsExactly(0, 1);
    assertThat(rows.column(1)).containsExactly(175, 150);
    assertThat(rows.column(2)).containsExactly(3, 4);

    Files.writeString(sample, "G,m,stay\n1,1.9,3\n2,1.5,4\n");
    assertThat(assertRefused(BAD_SAMPLE, () -> dataset.readSample(sample.toString())))
        .hasMessageContaining("source's unit");
  }
}
