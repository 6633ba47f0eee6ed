package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.custodian.Tables.fault;
import static org.gramshare.custodian.Tables.proposal;
import static org.gramshare.custodian.Tables.with;

import java.util.List;
import org.gramshare.custodian.Tables;
import org.gramshare.shared.data.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing is made up in an outcome, and its event is never a silent guess. */
class OutcomeAndFillTest {
  private static final List<String> BASE = Tables.patients(300, 1);

  @Test
  void inspectProposesNoFilling() {
    List<String> lines = fault("missing-outcome-filled/table.csv");
    Dataset dataset = Tables.read(lines, proposal(lines));

    assertThat(proposal(lines)).doesNotContain("fill");
    assertThat(dataset.moments().n()).isEqualTo(230);
    assertThat(dataset.warnings())
        .anyMatch(warning -> warning.message().startsWith("23% of the rows are dropped"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "2; columns: {x: {missing: fill}}; has two values",
        "2; columns: {x: {missing: level, merge: {0: [0, (missing)]}}}; has two values",
        "9; outcomes: [x]|columns: {x: {missing: fill}}; is an outcome",
        "2; outcomes: [x]|columns: {x: {missing: level}}; is an outcome",
        "9; outcomes: [log(x + 1)]|derived: [{log: x, shift: 1}]|columns: {x: {missing: fill}}; is an outcome"
      })
  void anOutcomeOrATwoValuedColumnIsNeverFilled(int values, String spec, String reason) {
    List<String> lines = with(BASE, "x", i -> i % 5 == 0 ? "" : i % values);

    assertThatThrownBy(() -> Tables.read(lines, spec.replace('|', '\n')))
        .hasMessageContainingAll(reason, "missing: drop");
    assertThat(Tables.fixed(lines, spec.replace('|', '\n')).dataset().moments().n()).isEqualTo(240);
  }

  @Test
  void checkedIsTheEvent() {
    Dataset dataset = Tables.read(fault("checked-is-not-the-event/table.csv"), "outcomes: [died]");

    assertThat(dataset.schema().column(1).levels()).containsExactly("Unchecked", "Checked");
    assertThat(dataset.warnings()).isEmpty();
  }

  @Test
  void aGuessedEventIsAWarningUntilTheSpecNamesOne() {
    List<String> lines = fault("outcome-coded-differently/died-survived.csv");
    Dataset named = Tables.read(lines, "outcomes: [died]\nremedies: [{column: died, event: died}]");

    assertThat(Tables.read(lines, "outcomes: [died]").warnings())
        .singleElement()
        .asString()
        .contains("guessed to be 'survived'", "event:");
    assertThat(named.warnings()).isEmpty();
    assertThat(named.schema().column(3).levels()).containsExactly("survived", "died");
    assertThat(named.schema().column(3).event()).isEqualTo("died");
    assertThatThrownBy(() -> Tables.read(lines, "columns: {died: {event: dead}}"))
        .hasMessageContainingAll("[died, survived]", "'dead'");
  }

  @Test
  void levelsSortAsInR() {
    Schema schema = Tables.read(fault("r-conventions/table.csv"), "").schema();

    assertThat(schema.find("kids").orElseThrow().levels()).containsExactly("0-1", "2", "3", "4+");
    assertThat(schema.find("issue").orElseThrow().levels()).containsExactly("Échec", "Succès");
  }

  @Test
  void anOutcomeOfThreeValuesGetsItsWayForward() {
    List<String> coded = with(BASE, "x", i -> i % 3);
    List<String> answers = with(BASE, "x", i -> List.of("Y", "N", "U").get(i % 3));

    assertThatThrownBy(() -> Tables.read(coded, "outcomes: {x: binomial}"))
        .hasMessageContaining("merge: {no: [...], yes: [...]}");
    assertThatThrownBy(() -> Tables.read(with(BASE, "x", i -> 1 + i % 2), "outcomes: [x]"))
        .hasMessageContaining("event: VALUE");
    assertThat(Tables.read(coded, "outcomes: [x]").warnings())
        .singleElement()
        .asString()
        .contains("merge");
    assertThat(Tables.fixed(answers, "outcomes: [x]").dataset().moments().n()).isEqualTo(200);
  }
}
