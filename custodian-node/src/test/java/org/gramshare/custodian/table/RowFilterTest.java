package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Refusals.assertRefused;
import static org.gramshare.custodian.Tables.names;
import static org.gramshare.custodian.table.Columns.read;
import static org.gramshare.custodian.table.Columns.values;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;
import static org.gramshare.shared.Reason.UNKNOWN_LEVEL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Condition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowFilterTest {
  private static final String TABLE =
      "n,alter,ward,admitted,lab|1,17,ICU,2020-03-01,low|2,18,ICU,2019-12-31,2|3,> 89,CCU,2020-01-01,3"
          + "|4,40,east,2020-02-01,4|5,,ICU,2021-01-01,5|6,65,ICU,2020-06-01T10:00,6";
  private static final String AGE = "age: {from: alter, recode: {'> 89': 90}, top: 80}";

  private static Dataset where(String condition) {
    return read(TABLE, "where: '%s'\ncolumns: {n: {}, %s}".formatted(condition, AGE));
  }

  @Test
  void keepsRowsAndReleasesOnlyThatItDid() {
    Dataset dataset =
        where("age >= 18 & ward %in% c(\"ICU\", \"CCU\") & admitted >= \"2020-01-01\"");

    assertThat(values(dataset, "n")).isEqualTo("3 6");
    assertThat(names(dataset)).containsExactly("n", "age");
    assertThat(dataset.changes().about("")).containsExactly(new Change.RowsSelected());
    assertThat(dataset.notes())
        .anyMatch(
            note -> note.matches("4 of 6 rows are left out .*1 of them for a missing value."));
  }

  @Test
  void aNameMeansTheSpecsColumnBeforeItsCap() {
    assertThat(values(where("age > 85 | n == 1"), "n")).isEqualTo("1 3");
    assertThat(
            values(
                read(
                    "n,s,kpa|1,1,10|2,2,20|3,1,30|4,3,40|5,1,20",
                    "where: s == 'F' & kpa > 100\ncolumns: {n: {}, kpa: {scale: 7.5},"
                        + " s: {recode: {1: F, 2: M, 3: X}, merge: {FX: [F, X]}, constant: true}}"),
                "n"))
        .isEqualTo("3 5");
  }

  @Test
  void whatOnlyTheLeftOutRowsHoldIsNoObstacle() {
    Dataset dataset =
        read(
            TABLE, "where: ward != 'east' & n > 1\ncolumns: {lab: {}, ward: {levels: [ICU, CCU]}}");

    assertThat(values(dataset, "lab")).isEqualTo("2 3 5 6");
  }

  @Test
  void itComesBeforeOneRowForEachPerson() {
    Dataset dataset =
        read("p,age|1,17|1,18|1,19|2,30", "id: p\nkeep: first\nwhere: age >= 18\ncolumns: [age]");

    assertThat(values(dataset, "age")).isEqualTo("18 30");
  }

  @Test
  void everyConditionApplies(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), TABLE.replace('|', '\n'));
    DatasetSpec spec =
        Tables.spec("where: n > 1\ncolumns: [n]\nremedies: [{where: n < 6}]")
            .where(Condition.parse("n != 3"));

    assertThat(values(Dataset.read(file.toString(), spec, rows -> {}), "n")).isEqualTo("2 4 5");
  }

  @Test
  void aLevelThatNoRowHasIsNeverSilent() {
    assertThat(where("ward %in% c(\"ICU\", \"HDU\")").notes())
        .anyMatch(note -> note.contains("[HDU]") && note.contains("[CCU, east, ICU]"));
    assertThat(assertRefused(UNKNOWN_LEVEL, () -> where("ward != \"icu\"")))
        .hasMessageContaining("spells it [ICU]");
    assertThat(assertRefused(UNKNOWN_LEVEL, () -> where("n != \"adult\"")))
        .hasMessageContaining("holds numbers");
    assertThat(assertRefused(UNKNOWN_LEVEL, () -> read("n,d|1,Y|2,yes|3,N|4,Y", "where: d == 'Y'")))
        .hasMessageContaining("also spells it [yes]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          lab > 1; row 2 of
          admitted > 2019; has '2020-03-01'
          ward; for yes or no
          age > 200; No row of
          age >; line 2
          """)
  void aConditionThatCannotBeMeantIsRefused(String condition, String problem) {
    assertThat(assertRefused(BAD_SETTING, () -> where(condition))).hasMessageContaining(problem);
  }

  @Test
  void aLevelWithoutQuotesIsExplained() {
    assertThat(assertRefused(UNKNOWN_COLUMN, () -> where("ward == ICU")))
        .hasMessageContaining("needs quotes");
  }

  @Test
  void aNumberThatMayHaveBeenMisreadChoosesNoRows() {
    assertThat(
            assertRefused(
                MALFORMED_TABLE,
                () -> read("n;x|1;1,234|2;2,345|3;3,456", "where: x > 2\ncolumns: [n]")))
        .hasMessageContaining("ambiguous");
  }
}
