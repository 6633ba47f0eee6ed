package org.gramshare.analyst.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.analyst.Refusals.assertRefused;
import static org.gramshare.shared.Reason.ALTERED_STUDY;
import static org.gramshare.shared.Reason.DISTRUSTED_KEY;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;
import static org.gramshare.shared.Reason.WOULD_OVERWRITE;
import static org.gramshare.shared.Reason.WRONG_FILE;
import static org.gramshare.shared.Reason.WRONG_NODE;
import static org.gramshare.shared.Reason.WRONG_RECEIPT;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.gramshare.analyst.PaperNode;
import org.gramshare.analyst.bootstrap.BootstrapVersion;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.analyst.trust.TrustStore;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.signing.Passphrase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two sites that hand over files. */
class StudyRunAndAuditTest {
  private static final PaperNode SITE_A = PaperNode.of("a", "a");
  private static final PaperNode SITE_B = PaperNode.of("b", "b");
  private static final String STUDY =
      """
      study: trial
      sites: [{node: a, dataset: icu, file: a.gsr}, {node: b, dataset: icu, file: b.gsr}]
      models: [{name: main, formula: y ~ x, family: gaussian}]
      """;

  @TempDir Path folder;
  private Path file;
  private Path home;
  private Path auditor;
  private Path results;

  @BeforeEach
  void handOver() throws IOException {
    file = Files.writeString(folder.resolve("trial.yaml"), STUDY);
    home = folder.resolve("alice");
    auditor = folder.resolve("auditor");
    results = folder.resolve("trial-results");
    Identity.create(home, "alice", Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET"));
    for (PaperNode site : List.of(SITE_A, SITE_B)) {
      pin(home, site);
      PaperNode.write(folder.resolve(site.card().name() + ".gsr"), site.parts());
    }
  }

  private static void pin(Path home, PaperNode node) {
    new TrustStore(home).pin(node.card(), Optional.empty(), false, false);
  }

  private void run() {
    StudyRun.run(file, home, results, progress -> {});
  }

  private String audit() {
    return StudyAudit.verify(new StudyFolder(results), Optional.of(file), auditor);
  }

  private GramshareException assertNothingIsWritten(Reason reason) {
    GramshareException failure = assertRefused(reason, this::run);
    assertThat(folder).isDirectoryNotContaining("glob:**.part");
    assertThat(results).doesNotExist();
    return failure;
  }

  private void assertAltered(String name) {
    assertThat(assertRefused(ALTERED_STUDY, this::audit).fields())
        .containsEntry("file", results.resolve(name).toString());
  }

  /** Changes a file as a forger would, who also mends the lock file. */
  private void forge(String name, UnaryOperator<String> edit) throws IOException {
    String text = Files.readString(results.resolve(name));
    assertThat(edit.apply(text)).isNotEqualTo(text);
    Files.writeString(results.resolve(name), edit.apply(text));
    new StudyFolder(results).writeLock(Study.read(file), BootstrapVersion.V1);
  }

  private void forgeResult(Consumer<JsonObject> edit) throws IOException {
    forge(
        "results/main.json",
        text -> {
          JsonObject json = JsonParser.parseString(text).getAsJsonObject();
          edit.accept(json);
          return json.toString();
        });
  }

  private void scaleAnEstimate(double factor) throws IOException {
    forgeResult(
        json -> {
          JsonObject first = json.getAsJsonArray("coefficients").get(0).getAsJsonObject();
          first.addProperty("estimate", factor * first.get("estimate").getAsDouble());
        });
  }

  @Test
  void anAuditorIsToldWhichCardsWereTakenOnTrust() {
    run();
    pin(auditor, SITE_A);

    assertThat(audit())
        .containsSubsequence(
            SITE_A.card().fingerprint(),
            "pinned in your home",
            SITE_B.card().fingerprint(),
            "came from the folder",
            "Study trial verifies.");
  }

  @Test
  void everySiteThatFailsIsNamed() throws IOException {
    Files.delete(folder.resolve("a.gsr"));
    Files.writeString(folder.resolve("b.gsr"), "text");

    assertThat(assertNothingIsWritten(FILE_ACCESS).fields())
        .containsEntry("nodes", List.of("a", "b"))
        .containsEntry("causes", List.of("file-access", "malformed-release"));
  }

  @Test
  void aReleaseGrantedForAnotherStudyIsRefused() {
    PaperNode.write(
        folder.resolve("b.gsr"),
        SITE_B.parts(SITE_B.header(), SITE_B.trailer(SITE_B.entry().setStudy("other"))));

    assertThat(assertNothingIsWritten(WRONG_RECEIPT).fields()).containsEntry("node", "b");
  }

  @Test
  void anotherSitesReleaseIsRefused() {
    PaperNode.write(folder.resolve("b.gsr"), SITE_A.parts());

    assertNothingIsWritten(WRONG_RECEIPT);
  }

  @Test
  void anotherDatasetIsRefused() throws IOException {
    Files.writeString(file, STUDY.replace("icu", "ward"));

    assertNothingIsWritten(WRONG_RECEIPT);
  }

  @Test
  void aModelThatCannotBeFittedIsNamed() throws IOException {
    Files.writeString(file, STUDY.replace("y ~ x", "y ~ z"));

    assertThat(assertNothingIsWritten(UNKNOWN_COLUMN).fields()).containsEntry("model", "main");
  }

  @Test
  void earlierResultsAreNotOverwritten() {
    run();

    assertRefused(WOULD_OVERWRITE, this::run);
  }

  @Test
  void aFolderWithNoLockIsNoStudy() {
    assertRefused(WRONG_FILE, this::audit);
  }

  @Test
  void everyFileIsLocked() throws IOException {
    run();
    for (String name :
        List.of(
            "study.yaml",
            "releases/icu@b.gsr",
            "receipts/icu@b.json",
            "cards/b.json",
            "results/main.json",
            "results/main.csv",
            "results/main.html",
            "results/main.svg")) {
      byte[] bytes = Files.readAllBytes(results.resolve(name));
      Files.write(results.resolve(name), Arrays.copyOf(bytes, bytes.length + 1));
      assertAltered(name);
      Files.delete(results.resolve(name));
      assertAltered(name);
      Files.write(results.resolve(name), bytes);
    }
  }

  @Test
  void aStudyFileThatWasEditedSinceIsRefused() throws IOException {
    run();
    Files.writeString(file, STUDY.replace("y ~ x", "y ~ 1"));

    assertRefused(ALTERED_STUDY, this::audit);
  }

  @Test
  void roundingIsForgivenAndAnEditedEstimateIsNot() throws IOException {
    run();
    scaleAnEstimate(1 + 1e-8);
    assertThat(audit()).contains("Study trial verifies.");

    scaleAnEstimate(1 + 1e-5);
    assertAltered("results/main.json");
  }

  @Test
  void aDroppedCoefficientIsRefused() throws IOException {
    run();
    forgeResult(json -> json.getAsJsonArray("coefficients").remove(0));
    assertAltered("results/main.json");

    forgeResult(json -> json.remove("coefficients"));
    assertAltered("results/main.json");
  }

  @Test
  void anInventedFieldIsRefused() throws IOException {
    run();
    forgeResult(json -> json.addProperty("approved", true));

    assertAltered("results/main.json");
  }

  @Test
  void warningsMayBeWordedOtherwise() throws IOException {
    run();
    forgeResult(json -> json.getAsJsonArray("warnings").add("Other words."));

    assertThat(audit()).contains("Study trial verifies.");
  }

  @Test
  void anEditedTableIsRefused() throws IOException {
    run();
    forge("results/main.csv", text -> text.replace("\nx,", "\nx,1"));

    assertAltered("results/main.csv");
  }

  @Test
  void anEditedReceiptIsRefused() throws IOException {
    run();
    forge("receipts/icu@a.json", text -> text.replace("alice", "bob"));

    assertAltered("receipts/icu@a.json");
  }

  @Test
  void anAuditorsOwnPinOverrulesTheFolder() {
    run();
    pin(auditor, PaperNode.of("a", "genuine"));

    assertRefused(UNTRUSTED_KEY, this::audit);
  }

  @Test
  void aSwappedCardIsRefusedThoughTheReleaseIsGenuine() throws IOException {
    run();
    pin(auditor, SITE_A);
    forge("cards/a.json", text -> PaperNode.of("a", "other").card().toJson().toString());

    assertRefused(WRONG_NODE, this::audit);
  }

  @Test
  void anAuditorsDistrustHoldsForACardInTheFolder() {
    run();
    new TrustStore(auditor).distrust(SITE_B.fingerprint());

    assertRefused(DISTRUSTED_KEY, this::audit);
  }
}
