package org.gramshare.validation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gramshare.validation.Failures.assertFails;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.analyst.verify.Release;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.shared.text.Setting;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What version 0.2 was the first to store must open whole. {@link StoredFormatsTest} opens the rest
 * of its folder.
 */
class StoredKindsTest {
  private Path folder;
  private Researcher alice;

  @BeforeEach
  void copy(@TempDir Path empty) throws IOException {
    StoredFormatsTest.copy("0.2", empty);
    folder = empty;
    alice = new Researcher("alice", folder.resolve("analyst"));
  }

  @ParameterizedTest
  @CsvSource({
    "grouped, cohort, cohort, manifest.grouped.v1",
    "imputed, icu, kinds, manifest.imputed.v1",
    "noisy, icu, kinds, manifest.private.v1",
    "lead, ward, ward, manifest.consortium.v1"
  })
  void aHomeStillGivesItsKindOfRelease(String name, String dataset, String study, String type)
      throws IOException {
    Path file = folder.resolve("again.gsr");
    node(name).run("audit", "verify").ok();
    node(name)
        .run("export", "--dataset", dataset, "--analyst", "alice", "--study", study, "--out", file)
        .ok();

    assertThat(Files.readString(file, ISO_8859_1)).contains(type);
    assertThat(alice.verify(file).provenance().releaseId())
        .isEqualTo(release(study, dataset, name).provenance().releaseId());
  }

  @Test
  void aSpecThatMapsAnExportGivesTheSameColumnsAndChanges() {
    Release release = alice.verify(folder.resolve("b.gsr"));

    assertThat(release.schema().slotNames())
        .contains("cost_missing", "stay", "I(age > 65)", "log(marker + 1):sexmale");
    assertThat(release.disclosure().specChanges().all())
        .contains(
            new Change.Converted("age", 1.0 / 12, 0),
            new Change.BottomCoded("age", 45),
            new Change.Recoded("marker", List.of(0.005)),
            new Change.Filled("cost", 2),
            new Change.ComputedFromDates("stay"),
            new Change.RowsSelected(),
            new Change.OneRowKept(true));
    try (Dataset again =
        Dataset.read(
            folder.resolve("mapped.csv").toString(),
            DatasetSpec.of(Setting.read(folder.resolve("mapped.yaml"))),
            rows -> {})) {
      assertThat(again.schema()).isEqualTo(release.schema());
      assertThat(again.moments().n()).isEqualTo(release.moments().n()).isEqualTo(487);
      for (int slot = 0; slot < release.schema().width(); slot++) {
        assertThat(again.moments().crossProduct(slot, 0))
            .isCloseTo(release.moments().crossProduct(slot, 0), withinPercentage(1e-8));
      }
    }
  }

  @Test
  void aPlanOfSurvivalInUnequalGroupsOpensWhole() {
    Release release = release("cohort", "cohort", "grouped");

    assertThat(release.groups().orElseThrow().all())
        .extracting(Groups.Group::level, group -> group.moments().n(), Groups.Group::sampleRows)
        .containsExactly(tuple("female", 1532L, 619), tuple("male", 200L, 200));
    assertThat(release.schema().slotNames()).contains("cumhaz(days, died)");
    assertThat(alice.run("describe", folder.resolve("cohort.plan")).ok().out())
        .contains("Surv(days, died) ~ age + sex", "cumhaz(days, died)");
    assertThat(audit("cohort")).contains("Model all: recomputed", "in the plan before any release");
  }

  @Test
  void imputationsNoiseAndBundledDrawsAreRecomputed() {
    List<Moments> imputations = release("kinds", "icu", "imputed").moments().imputations();

    assertThat(imputations).hasSize(10).extracting(Moments::n).containsOnly(700L);
    assertThat(imputations).extracting(moments -> moments.mean(1)).doesNotHaveDuplicates();
    assertThat(release("kinds", "icu", "noisy").moments().guarantee().orElseThrow().epsilon())
        .isEqualTo(3);
    assertThat(folder.resolve("kinds-results/study.lock.json"))
        .content()
        .contains("\"version\": 2", "\"bootstrap\": \"V2\"");
    assertThat(audit("kinds"))
        .contains(
            "Model imputed: recomputed", "Model noisy: recomputed", "Model bundled: recomputed");
  }

  @Test
  void aPopulationsBudgetStaysSpent() {
    assertThat(node("noisy").run("list").ok().out()).containsPattern("adults +4 +3 +1 ");
  }

  @Test
  void aSecondCallsSharesGiveTheSameSum() {
    Moments stored = release("ward", "ward", "lead").moments();
    Hospital lead = node("lead");
    lead.run("withdraw", "--dataset", "ward").ok();
    lead.run(
            "combine",
            folder.resolve("lead.csv"),
            "--call",
            folder.resolve("ward.call"),
            "--share",
            folder.resolve("member.share"),
            folder.resolve("third.share"))
        .ok();
    Moments again = alice.verify(lead.handOver(alice, "ward")).moments();

    assertThat(again.n()).isEqualTo(stored.n()).isEqualTo(560);
    assertThat(again.crossProduct(0, 2)).isEqualTo(stored.crossProduct(0, 2));
    assertThat(audit("ward")).contains("Each of these 3 sites signed", "Model main: recomputed");
  }

  @Test
  void aBackupAfterARotationRemembersItsContribution() throws IOException {
    Path samePeople =
        Files.write(
            folder.resolve("member.csv"),
            Files.readAllLines(Programs.inCheckout("testdata/cases/site2-real.csv"))
                .subList(0, 251));
    Hospital member = node("backup");
    member.run("audit", "verify").ok();
    answer(member, "ward.call", "contribute", "unread.csv").ok();

    assertThat(folder.resolve("answer")).hasSameBinaryContentAs(folder.resolve("member.share"));
    assertFails(
        member.run("publish", samePeople, "--dataset", "own", "--columns", "age,sex,died"),
        3,
        "one-sum");
  }

  @Test
  void aRefusalStaysFinal() {
    node("absent").run("audit", "verify").ok();

    assertFails(
        answer(node("absent"), "first.call", "contribute", folder.resolve("lead.csv")),
        3,
        "refused");
    // The refusal is read and verified before the stored release closes the roster.
    assertFails(
        node("lead")
            .run(
                "convene",
                "--plan",
                folder.resolve("ward.plan"),
                "--member",
                node("noisy").card(),
                node("backup").card(),
                "--refusal",
                folder.resolve("absent.refusal"),
                "--out",
                folder.resolve("next.call")),
        2,
        "with member, third");
  }

  @Test
  void aKeyUnderAPassphraseOpens() {
    Identity bob =
        Identity.read(folder.resolve("locked"), Passphrase.of("no secret".toCharArray()));

    assertThat(folder.resolve("locked/key.pem")).content().contains("ENCRYPTED");
    assertThat(bob.card().name()).isEqualTo("bob");
  }

  private Hospital node(String name) {
    return new Hospital(name, folder.resolve(name));
  }

  private Release release(String study, String dataset, String node) {
    return alice.verify(
        folder.resolve("%s-results/releases/%s@%s.gsr".formatted(study, dataset, node)));
  }

  private String audit(String study) {
    return alice.run("study", "verify", folder.resolve(study + "-results")).ok().out();
  }

  private Run answer(Hospital member, String call, Object... command) {
    return member.run(
        List.of(command),
        "--call",
        folder.resolve(call),
        "--lead",
        node("lead").card(),
        "--out",
        folder.resolve("answer"));
  }
}
