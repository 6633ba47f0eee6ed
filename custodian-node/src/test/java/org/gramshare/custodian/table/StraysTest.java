package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Numbers that are written with more than digits. */
class StraysTest {
  private static List<String> table(String cell) {
    return Tables.with(Tables.patients(300, 1), "x", i -> i < 20 ? '"' + cell + '"' : i % 50);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "<0.01; 0.005",
        "> 89; 90",
        "≥60; 60",
        "90+; 90",
        "$2,417; 2417",
        "-$12.50; -12.5",
        "($1,200.00); -1200",
        "(0.8); -0.8",
        "0.8-; -0.8",
        "7,5%; 7.5"
      })
  void theRemedyReadsTheNumberThatWasMeant(String cell, double meant) {
    GramshareException refusal =
        catchThrowableOfType(GramshareException.class, () -> Tables.read(table(cell), ""));
    Dataset dataset =
        Tables.read(table(cell), "remedies:\n" + Remedy.lines(Obstacle.remediesOf(refusal)));

    assertThat(refusal).hasMessageNotContaining("missing-codes");
    assertThat(dataset.moments().n()).isEqualTo(300);
    assertThat(Tables.rows(dataset).value(0, 5)).isEqualTo(meant);
  }

  @Test
  void aUnitIsStrippedOnlyWhereItIsTheRule() {
    Dataset dosed =
        Tables.fixed(Tables.with(Tables.patients(300, 1), "x", i -> 12 + i % 50 + " mg"), "")
            .dataset();

    assertThat(Tables.rows(dosed).value(0, 5)).isEqualTo(12);
    assertThat(Tables.names(Tables.fixed(table("6m"), "").dataset())).doesNotContain("x");
    assertThat(Tables.names(Tables.fixed(table("(0.8"), "").dataset())).doesNotContain("x");
  }

  @Test
  void whatCannotBeReadSafelyIsNotGuessed() {
    List<String> units = table("1 g");
    units.set(30, units.get(30) + " mg");

    assertThatThrownBy(() -> Tables.read(table("1.234 kg"), ""))
        .hasMessageContaining("decimal: comma");
    assertThatThrownBy(() -> Tables.read(table("1.234 kg"), "columns: {x: {strip: [kg]}}"))
        .hasMessageContaining("decimal: comma");
    assertThat(Tables.names(Tables.fixed(units, "").dataset())).doesNotContain("x");
    assertThat(Tables.fixed(table("refused"), "").dataset().moments().n()).isEqualTo(280);
  }

  @Test
  void anAmbiguousColumnBlocksOnlyItself() {
    List<String> lines = Tables.fault("point-read-as-thousands/table.csv");

    assertThatThrownBy(() -> Tables.read(lines, ""))
        .hasMessageContainingAll("'birth_kg'", "ambiguous");
    assertThat(Tables.names(Tables.read(lines, Tables.proposal(lines))))
        .containsExactly("age", "died", "temp");
  }

  @Test
  void lowValuesAreKeptAndTheReleaseSaysHow() {
    Dataset dataset = Tables.fixed(Tables.fault("below-limit-advice/table.csv"), "").dataset();

    assertThat(dataset.moments().n()).isEqualTo(150);
    assertThat(Tables.rows(dataset).value(0, dataset.schema().indexOf("cost"))).isEqualTo(2417);
    assertThat(dataset.changes().sentences())
        .anyMatch(
            change -> change.startsWith("troponin: ") && change.endsWith("recoded as 0.005."));
  }
}
