package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.gramshare.custodian.Plans;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.plan.Plan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The mapping that is proposed for a plan, and what it leaves to the steward. */
class PlanInspectionTest {
  private static PlanInspection.Mapping propose(List<String> lines, Plan plan) {
    return Tables.inFile(
        lines,
        file -> PlanInspection.propose(file, new DatasetSpec(), Plans.signed(plan), rows -> {}));
  }

  @Test
  void theProposedSpecGivesThePlansTable() {
    List<String> plain = Tables.patients(300, 1);
    List<String> own = new ArrayList<>(List.of("Age (days),Gender,WARD,tumour marker,Died"));
    plain.stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .forEach(
            cells ->
                own.add(
                    String.join(
                        ",",
                        new BigDecimal(cells[0]).multiply(new BigDecimal("365.25")).toString(),
                        cells[1].equals("F") ? "Female" : "Male",
                        cells[2].toUpperCase(Locale.ROOT),
                        cells[3],
                        cells[4].equals("1") ? "Yes" : "No")));
    Plan plan =
        Plans.plan(
            Plans.SEX, Plans.factor("ward", "west", "north", "east"), Plans.number("marker"));

    PlanInspection.Mapping mapping = propose(own, plan);

    assertThat(mapping.unmatched()).isEmpty();
    Tables.assertSameMoments(
        Plans.read(own, plan, mapping.yaml().replace("version: 1\n", "")),
        Plans.read(plain, plan, ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      Mujer Hombre; F M; Hombre, Mujer
      1 2; N Y; 1, 2
      0 1 2; N Y; 2
      Unknown Drowsy Fine; F D U; ''
      """)
  void whatCannotBeToldIsLeftUnmatched(String labels, String levels, String unmatched) {
    LevelMatch match =
        LevelMatch.of(
            new TreeSet<>(List.of(labels.split(" ", -1))), List.of(levels.split(" ", -1)));

    assertThat(String.join(", ", match.unmatched())).isEqualTo(unmatched);
    assertThat(match.levels()).doesNotContainKey("Unknown");
  }

  @Test
  void anIdentifierIsNeverProposedAndTwoLikeColumnsAreNotChosenBetween() {
    List<String> lines =
        Tables.with(
            Tables.with(
                Tables.with(Tables.patients(300, 1), "zip", i -> 10_000 + i % 77),
                "lactate_first",
                i -> i % 13),
            "lactate_last",
            i -> i % 11);

    PlanInspection.Mapping mapping =
        propose(lines, Plans.plan(Plans.number("zip"), Plans.number("lactate")));

    assertThat(mapping.yaml()).contains("zip: {release: false}", "# lactate: {from: COLUMN}");
    assertThat(mapping.unmatched())
        .hasSize(3)
        .last()
        .asString()
        .contains("can join the model base; full needs zip, lactate");
  }
}
