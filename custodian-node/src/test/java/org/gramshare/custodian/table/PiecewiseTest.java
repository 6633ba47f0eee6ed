package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Refusals.assertRefused;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.engine.Blocks;
import org.gramshare.custodian.engine.Engine;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.Warning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A table that is read in pieces must be the table that is read whole, down to each message. */
class PiecewiseTest {
  private static final int ROWS = 9_000;

  /** Uneven, with an empty piece, and with the first block spread over four. */
  private static final String STARTS = "0 7 7 1500 5000 5001 8200";

  private static final List<String> PATIENTS = Tables.patients(ROWS, 1);

  private static Arguments table(String name, IntFunction<Object> cell, String spec, String shows) {
    return Arguments.of(shows, Tables.with(PATIENTS, name, cell), spec);
  }

  private static Arguments stays(IntFunction<Object> end, String spec, String shows) {
    return Arguments.of(
        shows,
        Tables.with(Tables.with(PATIENTS, "start", i -> day(i)), "end", end),
        "columns: {age: {}, " + spec + "}");
  }

  private static LocalDate day(int row) {
    return LocalDate.of(2020, 1, 1).plusDays(row % 300);
  }

  /** Each has something that only a later piece sees, and a phrase that shows it was seen. */
  static Stream<Arguments> tables() {
    return Stream.of(
        table(
            "unit",
            i -> i < 5_000 ? "a" : i < 8_200 ? "b" + i % 2 : "b" + (2 - i % 3),
            "",
            "b0, b1, b2"),
        table(
            "crp",
            i -> i == 6_000 ? "<5" : i == 8_500 ? "high" : i == 8_600 ? "<5" : i % 97,
            "columns: [age, crp]",
            "'high' in row 8502"),
        table(
            "note",
            i -> i < 4_500 ? "none" : "seen " + i % 1_700,
            "columns: [age, note]",
            "free text"),
        table("mrn", i -> "P" + (i == 8_999 ? 3 : i), "", "seems to name the person"),
        table(
            "mrn",
            i -> i < 4_200 ? "" : "P" + (i == 8_999 ? 4_300 : i),
            "",
            "seems to name the person"),
        table("x", i -> "%05d".formatted(i % 300), "", "leading zeros"),
        table("mrn", i -> "P" + i % 6_000, "id: mrn\nkeep: first", "3,000 rows are left out"),
        table("mrn", i -> i % 4_000, "id: mrn\nkeep: last", "5,000 rows are left out"),
        table("mrn", i -> i == 7_000 ? "" : i, "id: mrn", "Row 7002"),
        table(
            "mrn",
            i -> i % 900 == 5 ? "" : i,
            "id: mrn\ndrop-rows-without-id: true",
            "10 rows have no id"),
        table(
            "lab",
            i -> i % 7 == 0 ? "" : i % 89,
            "columns: {age: {}, lab: {missing: fill}}",
            "lab_missing"),
        table(
            "lab",
            i -> i % 7 == 0 ? "" : i % 89,
            "columns: {age: {}, lab: {missing: impute}}",
            "Imputed"),
        table(
            "site",
            i -> i < 8_300 ? "x" : "y",
            "where: site == 'y' & age > 40\ncolumns: [age, ward]",
            "left out by the condition"),
        table("site", i -> i < 8_300 ? "x" : "X", "where: site == 'x'", "also spells"),
        table("site", i -> i < 8_300 ? "x" : "y", "where: site != 'z'", "which no row has"),
        table("lab", i -> i == 8_300 ? "n.d." : i % 89, "where: lab > 3", "row 8302"),
        stays(
            i -> day(i).plusDays(i % 9), "stay: {days-between: [start, end]}", "ComputedFromDates"),
        stays(
            i -> day(i).plusDays(i > 8_000 && i % 100 == 0 ? -1 : 2 + i % 3),
            "stay: {days-between: [start, end]}",
            "in 9 rows"),
        stays(
            i -> i == 6_000 ? "soon" : i == 8_400 ? "2020-13-45" : day(i).plusDays(i % 9),
            "stay: {days-between: [start, end]}",
            "'2020-13-45' in row 8402"),
        stays(
            i -> i == 8_400 ? "0000-00-00" : i % 2 == 0 ? "" : day(i),
            "dead: {present: end}",
            "as in row 8402"),
        stays(
            i -> i % 2 == 0 ? "" : day(i).plusDays(50 + i % 7),
            "t: {days-between: [start, [end, 2020-11-30]]}, dead: {present: end}",
            "until: 2020-11-30"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("tables")
  void piecesGiveWhatTheWholeGives(String shows, List<String> lines, String spec) {
    Tables.inFile(
        lines,
        file -> {
          Optional<Dataset> whole = read(file, Tables.spec(spec));
          String account = account(file, Tables.spec(spec));
          assertThat(account).contains(shows);
          assertThat(account(file, sliced(Tables.spec(spec)))).isEqualTo(account);
          whole.ifPresent(
              expected -> {
                Dataset actual = read(file, sliced(Tables.spec(spec))).orElseThrow();
                Tables.assertSameMoments(actual, expected);
                for (int j = 0; j < expected.schema().columns().size(); j++) {
                  assertThat(Tables.rows(actual).column(j))
                      .isEqualTo(Tables.rows(expected).column(j));
                }
              });
          return file;
        });
  }

  @Test
  void inspectProposesTheSameSpecAndKeepsTheEngine() {
    List<String> lines =
        Tables.with(
            Tables.with(PATIENTS, "mrn", i -> 100_000 + i / 2),
            "crp",
            i -> i == 8_500 ? "<5" : i % 97);
    Tables.inFile(
        lines,
        file -> {
          String whole = Inspection.propose(file, new DatasetSpec(), rows -> {});
          assertThat(
                  Inspection.propose(file, sliced(new DatasetSpec()), rows -> {})
                      .replaceFirst("source:\n  engine: slices\n  master: .*\n", ""))
              .isEqualTo(whole)
              .contains("id: mrn", "'<5' in row 8502");
          return file;
        });
  }

  @Test
  void eachGroupHasItsOwnRows() {
    Tables.inFile(
        PATIENTS,
        file -> {
          List<Group> groups = read(file, sliced(Tables.spec("by: sex"))).orElseThrow().groups();
          assertThat(groups).hasSize(2);
          for (Group group : groups) {
            assertThat(group.moments().n())
                .isEqualTo(
                    PATIENTS.stream()
                        .filter(line -> line.contains("," + group.level() + ","))
                        .count());
          }
          return file;
        });
  }

  @Test
  void aLaterPieceTellsOfNoRowOfItsOwn() {
    TableRequest request =
        new TableRequest("table", new DatasetSpec(), Wanted.ALL, TableRequest.Manner.AS_IT_IS);
    Intake first = Intake.ofFirstRows(request, Blocks.ROWS);
    first.take(cells -> count(cells, 0));
    Intake later = Intake.following(first.table(), request, block -> {});
    later.take(cells -> count(cells, ROWS));

    RawColumn weight = later.table().column("weight");
    assertThat(weight.filledCells()).isEqualTo(ROWS);
    assertThat(weight.head()).isEmpty();
    assertThat(weight.tally().cells())
        .containsExactlyInAnyOrder(first.table().column("weight").tally().cells());
    assertThat(later.table().column("name").texts())
        .isEqualTo(first.table().column("name").texts());
  }

  private static void count(TableSource.Cells cells, int from) {
    cells.header(List.of("weight", "name"));
    for (int i = from; i < from + ROWS; i++) {
      cells.number(0, i + 0.5);
      cells.text(1, "name " + i);
      cells.endRow(i);
    }
  }

  @Test
  void anEngineMustBeInstalledAndAMasterNeedsOne() {
    assertThat(
            assertRefused(
                Reason.BAD_OPTION, () -> Tables.read(PATIENTS, "source: {engine: spark}")))
        .hasMessageContainingAll("no engine 'spark'", "embedded, slices", "GRAMSHARE_PLUGINS");
    assertThat(
            assertRefused(
                Reason.BAD_OPTION, () -> Tables.read(PATIENTS, "source: {master: local}")))
        .hasMessageContaining("--engine");
  }

  private static DatasetSpec sliced(DatasetSpec spec) {
    return spec.source(Engine.KEY, "slices").source(Engine.MASTER, STARTS);
  }

  private static Optional<Dataset> read(String file, DatasetSpec spec) {
    try {
      return Optional.of(Dataset.read(file, spec, rows -> {}));
    } catch (GramshareException refused) {
      return Optional.empty();
    }
  }

  /** All that the steward is told, whether or not the table is read. */
  private static String account(String file, DatasetSpec spec) {
    try (Dataset dataset = Dataset.read(file, spec, rows -> {})) {
      return List.of(
              dataset.schema().columns(),
              dataset.notes(),
              dataset.changes(),
              dataset.warnings().stream().map(Warning::message).toList(),
              dataset.repetition())
          .toString();
    } catch (GramshareException e) {
      return e.reason() + e.getMessage() + Obstacle.remediesOf(e);
    }
  }
}
