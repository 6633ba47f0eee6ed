package org.gramshare.custodian.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.gramshare.custodian.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.Tables;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.DerivedTerm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The spec's keys, as docs/tables.md gives them. */
class DatasetSpecTest {
  private static final String STUDY =
      """
      id: stay
      rows: 500
      outcomes: {died: binomial, log(cost): gaussian}
      columns: {age: {essential: true}, sex: {}, cost: {}, died: {}}
      derived: [{log: cost}, {product: [age, sex]}]
      """;

  @Test
  void aSpecThatSaysNothingIsCautious() {
    DatasetSpec spec = Tables.spec("");

    assertThat(spec.named()).isEmpty();
    assertThat(spec.keep()).isEmpty();
    assertThat(spec.allowsRowLoss()).isFalse();
    assertThat(spec.dropsRowsWithoutId()).isFalse();
    assertThat(spec.column("any").released()).isTrue();
    assertThat(spec.column("any").isInsistedOn()).isFalse();
    assertThat(spec.column("any").mayBePerson()).isTrue();
    assertThat(spec.column("any").missing()).isEqualTo(ColumnSpec.Missing.DROP);
  }

  @Test
  void outcomesAndWhatTheyAreMadeOfAreEssential() {
    DatasetSpec spec = Tables.spec(STUDY);

    assertThat(spec.named()).containsExactly("age", "sex", "cost", "died");
    assertThat(spec.outcomeInputs()).containsExactlyInAnyOrder("died", "log(cost)", "cost");
    assertThat(spec.essential()).containsExactlyInAnyOrder("died", "log(cost)", "cost", "age");
    assertThat(spec.apply(Remedy.on("age:sex", "essential: true")).essential()).contains("sex");
  }

  @Test
  void laterRemediesWinAndNameNoNewColumn() {
    DatasetSpec spec =
        Tables.spec(
            """
            columns: {age: {top: 90, bottom: 18}}
            remedies:
              - {column: age, top: 85}
              - {column: age, top: 80}
              - {column: bed, release: false}
              - {keep: last, rows: 7}
            """);

    assertThat(List.of(spec.column("age").bottom(), spec.column("age").top()))
        .containsExactly(18.0, 80.0);
    assertThat(spec.named()).containsExactly("age");
    assertThat(spec.column("bed").released()).isFalse();
    assertThat(spec.keep()).contains(DatasetSpec.Keep.LAST);
    assertThat(spec.rows()).hasValue(7);
  }

  @Test
  void mergesApplyOneAfterAnother() {
    ColumnSpec grade =
        Tables.spec("columns: {grade: {merge: {high: [III, IV]}}}")
            .apply(Remedy.on("grade", Remedy.merging(Map.of("above I", List.of("II", "high")))))
            .column("grade");

    assertThat(grade.lineage("IV")).containsExactly("IV", "high", "above I");
    assertThat(grade.lineage("I")).containsExactly("I", "I", "I");
    assertThat(grade.needsFactor()).isTrue();
  }

  @Test
  void overridesWinOverTheFileAndDropWhatNeedsOtherColumns(@TempDir Path folder)
      throws IOException {
    Optional<Path> file = Optional.of(Files.writeString(folder.resolve("spec.yaml"), STUDY));
    DatasetSpec spec =
        new Overrides(
                Map.of("query", "SELECT 1"),
                Optional.of("mrn"),
                List.of("cost", " age", "visits", "cost"),
                List.of("visits:poisson", "age"),
                List.of(),
                Optional.empty(),
                Optional.of(40L))
            .over(Optional.empty(), file);

    assertThat(spec.source()).containsExactly(entry("query", "SELECT 1"));
    assertThat(spec.id()).contains("mrn");
    assertThat(spec.rows()).hasValue(40);
    assertThat(spec.named()).containsExactly("cost", "age", "visits");
    assertThat(spec.outcomes())
        .containsExactly(
            entry("log(cost)", "gaussian"), entry("visits", "poisson"), entry("age", ""));
    assertThat(spec.derived()).extracting(DerivedTerm::term).containsExactly("log(cost)");
  }

  /** R: colnames(model.matrix(~ ward * sex)). */
  @Test
  void aProductHasAColumnForEachPairOfLaterLevelsInRsOrder() {
    DerivedTerm product = Tables.spec("derived: [{product: [ward, sex]}]").derived().get(0);

    assertThat(
            product.expand(
                new Schema(
                    List.of(
                        Column.factor("ward", List.of("a", "b", "c")),
                        Column.factor("sex", List.of("F", "M", "X"))))))
        .extracting(Column::name)
        .containsExactly("wardb:sexM", "wardc:sexM", "wardb:sexX", "wardc:sexX");
  }

  @Test
  void aSplineHasTwoColumnsFewerThanKnots() {
    assertThat(
            Tables.spec("derived: [{spline: age, knots: [20, 40, 60, 80]}]")
                .derived()
                .get(0)
                .expand(new Schema(List.of(Column.describing("age", new double[] {30})))))
        .hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "colums: [age]",
        "keep: middle",
        "columns: {age: {tops: 90}}",
        "columns: {age: {bottom: 90, top: 90}}",
        "columns: {age: {fill: 50}}",
        "columns: {age: {type: factor, top: 90}}",
        "columns: {age: {missing: fill, levels: [a, b]}}",
        "columns: {mrn: {person: true}}",
        "columns: {ward: {merge: {a: [x, y], b: [y]}}}",
        "remedies: [{top: 90}]",
        "remedies: [{column: age, rows: 5}]",
        "derived: [{product: [age, age]}]",
        "derived: [{product: [age]}]",
        "derived: [{power: age, exponent: 1}]",
        "derived: [{log: age, exponent: 2}]",
        "derived: [{root: age}]"
      })
  void aMistakeIsRefusedWithItsLine(String yaml) {
    assertThat(assertRefused(Reason.BAD_SETTING, () -> Tables.spec(yaml)).fields())
        .contains(entry("file", "spec.yaml"))
        .hasEntrySatisfying("line", line -> assertThat(line).hasToString("2"));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -1, 1L << 31})
  void noSampleHasSoManyRows(long rows) {
    assertRefused(Reason.BAD_OPTION, () -> new DatasetSpec().rows(rows));
  }
}
