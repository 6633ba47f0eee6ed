package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.validation.Failures.assertFails;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A study of one serving node and one that hands over a file. */
class StudyTest {
  @TempDir Path folder;
  private Ward ward;
  private Path study;
  private Path results;

  @BeforeEach
  void write() throws IOException {
    ward = Ward.create(folder, 900);
    Ward offline = new Ward(folder, Hospital.create(folder, "site-b"), ward.alice());
    offline.publish("icu", 2, 700);
    offline.hospital().handOver(ward.alice(), "icu");
    results = folder.resolve("sepsis-results");
    study =
        Files.writeString(
            folder.resolve("sepsis.yaml"),
            """
        version: 1
        study: trial
        retries: 1
        sites:
          - {node: site-a, dataset: icu}
          - {node: site-b, dataset: icu, file: site-b-icu.gsr}
        models:
          - {name: main, formula: sepsis ~ age + unit, family: binomial, draws: 100}
          - {name: linear, formula: heart_rate ~ lactate, family: gaussian}
        """);
  }

  private Run audit() {
    return new Researcher("auditor", folder.resolve("no-home")).run("study", "verify", study);
  }

  @Test
  void anAuditorVerifiesItOfflineAndCatchesAnEditedResult() throws IOException {
    try (Ward.Serving unused = ward.serve()) {
      ward.alice().run("study", "run", study).ok();
    }
    assertThat(audit().ok().out())
        .contains(
            NodeCard.read(ward.hospital().card()).fingerprint(),
            "Model main: recomputed",
            "Study trial verifies");

    Path table = results.resolve("results/main.csv");
    String hash = Sha256.hex(Sha256.of(ByteString.copyFrom(Files.readAllBytes(table))));
    Files.writeString(table, Files.readString(table).replace("\nage,", "\nage,1"));
    assertFails(audit(), 4, "main.csv", "was changed");
    Path lock = results.resolve("study.lock.json");
    Files.writeString(
        lock,
        Files.readString(lock)
            .replace(hash, Sha256.hex(Sha256.of(ByteString.copyFrom(Files.readAllBytes(table))))));
    assertFails(audit(), 4, "main.csv", "does not follow from the signed releases");
  }

  @Test
  void aSiteThatIsDownIsNamedAndNothingIsWritten() {
    ward.serve().close();

    assertFails(
        ward.alice().run("study", "run", study), 5, "trying again", "icu at site-a: Cannot reach");
    assertThat(results).doesNotExist();
    assertThat(folder).isDirectoryNotContaining("glob:**.part");
  }
}
