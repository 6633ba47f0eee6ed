package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gramshare.validation.harness.Hospital;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeStudyTest {
  @Test
  void itsLockNamesTheBootstrapThatAnAuditorReplays(@TempDir Path folder) throws IOException {
    Ward ward = Ward.create(folder, 8_500);
    ward.hospital()
        .run(
            "export",
            "--dataset",
            "icu",
            "--analyst",
            "alice",
            "--study",
            Hospital.STUDY,
            "--out",
            ward.file())
        .ok();
    ward.alice().run("trust", ward.hospital().home().resolve("card.json")).ok();
    Path study =
        Files.writeString(
            folder.resolve("large.yaml"),
            """
            version: 1
            study: %s
            sites: [{node: %s, dataset: icu, file: icu.gsr}]
            models: [{name: main, formula: sepsis ~ lactate, family: binomial, draws: 50}]
            """
                .formatted(Hospital.STUDY, ward.hospital().name()));
    ward.alice().run("study", "run", study).ok();
    Path lock = folder.resolve("large-results/study.lock.json");

    assertThat(lock).content().contains("\"version\": 2", "\"bootstrap\": \"V2\"");
    assertThat(ward.alice().run("study", "verify", study).ok().out()).contains("verifies.");
    Files.writeString(lock, Files.readString(lock).replace("V2", "V1"));
    assertThat(ward.alice().run("study", "verify", study).status()).isEqualTo(4);
  }
}
