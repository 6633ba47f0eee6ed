package org.gramshare.custodian.publish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.entry;
import static org.gramshare.custodian.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.custodian.spec.Overrides;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.Reason;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.v1.LogEntry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a program gets from a publish, and what is left in the log. */
class PublishingTest {
  private static final Progress SILENT = new Progress() {};
  private static final Overrides DIED =
      new Overrides(
          Map.of(),
          Optional.empty(),
          List.of(),
          List.of("died"),
          List.of(),
          Optional.empty(),
          Optional.empty());

  @TempDir private Path folder;
  private Custodian custodian;
  private Path table;

  /** Two people have a rare blood group, and one has no cost. */
  @BeforeEach
  void open() throws IOException {
    Custodian.init(
        folder.resolve("home"), "site", Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET"));
    custodian = Custodian.open(folder.resolve("home"));
    List<String> lines =
        Tables.with(
            Tables.patients(601, 1),
            "blood",
            i -> i < 2 ? "AB" : List.of("A", "B", "O").get(i % 3));
    table =
        Files.write(
            folder.resolve("icu.csv"), Tables.with(lines, "cost", i -> i == 9 ? "" : i % 31));
  }

  @AfterEach
  void close() {
    custodian.close();
  }

  private PublishRequest request(PublishRequest.Mode mode, boolean fix, Optional<Path> report) {
    return new PublishRequest(
        Optional.of("icu"),
        table.toString(),
        Optional.empty(),
        Optional.empty(),
        DIED,
        new PublishRequest.Sample.BuiltIn(),
        mode,
        fix,
        report);
  }

  private List<LogEntry> aboutTheDataset() {
    List<LogEntry> entries = new ArrayList<>();
    custodian.audit().forEach(entries::add);
    return entries.stream().filter(logged -> logged.getDataset().equals("icu")).toList();
  }

  @Test
  void aRefusalIsAResultAndOnlyItsRulesAreLogged() {
    PublishResult result =
        Publishing.run(
            custodian, request(PublishRequest.Mode.PUBLISH, false, Optional.empty()), SILENT);

    assertThat(result).isInstanceOf(PublishResult.Refused.class);
    assertThat(result.assessment().findings().remedies()).isNotEmpty();
    assertThat(result.assessment().fidelity()).isEmpty();
    assertThat(result.assessment().findings().refusal().fields())
        .contains(entry("rules", List.of("min-level-count", "min-cell-count", "max-leverage")));
    assertThat(aboutTheDataset())
        .extracting(LogEntry::getDetail)
        .containsExactly("publish: min-level-count, min-cell-count, max-leverage");
    assertThat(custodian.releases()).isEmpty();
  }

  @Test
  void aDryRunLogsNothingWhateverItFinds() {
    Path report = folder.resolve("review.html");

    assertThat(
            Publishing.run(
                custodian,
                request(PublishRequest.Mode.DRY_RUN, false, Optional.of(report)),
                SILENT))
        .isInstanceOf(PublishResult.Refused.class);
    assertThat(
            Publishing.run(
                custodian, request(PublishRequest.Mode.DRY_RUN, true, Optional.empty()), SILENT))
        .isInstanceOf(PublishResult.DryRun.class);
    assertThat(report).content().contains("min-level-count");
    assertThat(aboutTheDataset()).isEmpty();
  }

  @Test
  void fixingPublishesAndSaysWhatItDid() {
    List<Remedy> heard = new ArrayList<>();
    PublishResult result =
        Publishing.run(
            custodian,
            request(PublishRequest.Mode.PUBLISH, true, Optional.empty()),
            new Progress() {
              @Override
              public void applied(Remedy remedy) {
                heard.add(remedy);
              }
            });
    Assessment assessment = result.assessment();

    assertThat(result)
        .isInstanceOfSatisfying(
            PublishResult.Published.class,
            published -> assertThat(published.manifest().version()).isEqualTo(1));
    assertThat(assessment.applied()).isNotEmpty().isEqualTo(heard);
    assertThat(assessment.rows()).isEqualTo(600);
    assertThat(assessment.notes()).anyMatch(note -> note.contains("cost 1"));
    assertThat(assessment.fidelity())
        .singleElement()
        .satisfies(died -> assertThat(died.terms()).hasSize(assessment.schema().width()));
    assertThat(aboutTheDataset())
        .extracting(LogEntry::getEvent)
        .containsExactly(LogEntry.Event.PUBLISH);
  }

  @Test
  void aCallerCanStopItAfterSeeingTheAssessment() {
    Progress doubting =
        new Progress() {
          @Override
          public void assessed(Assessment assessment) {
            throw new IllegalStateException();
          }
        };

    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                Publishing.run(
                    custodian,
                    request(PublishRequest.Mode.PUBLISH, true, Optional.empty()),
                    doubting));
    assertThat(aboutTheDataset()).isEmpty();
  }

  @Test
  void theReportNeverReplacesTheTable() {
    assertRefused(
        Reason.WOULD_OVERWRITE,
        () ->
            Publishing.run(
                custodian,
                request(PublishRequest.Mode.DRY_RUN, false, Optional.of(table)),
                SILENT));
  }

  @Test
  void aGivenSampleHasItsOwnSize() {
    Overrides sized =
        new Overrides(
            Map.of(),
            Optional.empty(),
            List.of(),
            List.of(),
            List.of(),
            Optional.empty(),
            Optional.of(5L));

    assertRefused(
        Reason.BAD_OPTION,
        () ->
            new PublishRequest(
                Optional.of("icu"),
                "icu.csv",
                Optional.empty(),
                Optional.empty(),
                sized,
                new PublishRequest.Sample.Given("made.csv"),
                PublishRequest.Mode.DRY_RUN,
                false,
                Optional.empty()));
  }

  @Test
  void theStoreRemembersWhereEachColumnCameFrom() throws IOException {
    Path spec = folder.resolve("spec.yaml");
    PublishRequest request =
        new PublishRequest(
            Optional.of("icu"),
            table.toString(),
            Optional.empty(),
            Optional.of(spec),
            DIED,
            new PublishRequest.Sample.BuiltIn(),
            PublishRequest.Mode.PUBLISH,
            false,
            Optional.empty());
    Files.writeString(
        spec,
        "columns: {X: {from: age, scale: 12, shift: 1}, G: {from: blood, merge: {a: [A, AB]}}}");
    assertThat(Publishing.run(custodian, request, SILENT))
        .isInstanceOf(PublishResult.Published.class);

    Map<String, Origin> origins = custodian.publisher().grounds().earlier().get(0).origins();
    assertThat(origins.get("X"))
        .isEqualTo(new Origin(List.of("age"), "", new Conversion(12, 1), Map.of()));
    assertThat(origins.get("G").labels()).containsEntry("a", List.of("A", "AB"));
    Files.writeString(spec, "columns: {Y: {from: age}, H: {from: blood, merge: {b: [B, AB]}}}");
    assertThat(Publishing.run(custodian, request, SILENT))
        .isInstanceOf(PublishResult.Refused.class);
  }
}
