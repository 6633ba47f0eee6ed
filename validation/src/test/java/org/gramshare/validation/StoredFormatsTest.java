package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gramshare.validation.Failures.assertFails;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.analyst.verify.Release;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.text.Setting;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What each released version stored must open whole. A folder in testdata/stored is never changed.
 */
class StoredFormatsTest {
  @ParameterizedTest
  @ValueSource(strings = {"0.1", "0.2"})
  void opensWhole(String version, @TempDir Path folder) throws IOException {
    copy(version, folder);
    Ward ward =
        new Ward(
            folder,
            new Hospital("site-a", folder.resolve("node")),
            new Researcher("alice", folder.resolve("analyst")));
    Release release = ward.alice().verify(ward.file());

    assertThat(release.schema().slotNames())
        .containsExactly(
            "age",
            "sexmale",
            "stageII",
            "stageIII",
            "marker",
            "died",
            "age:sexmale",
            "log(marker + 1)",
            "I(marker^2)",
            "age'");
    assertThat(
            ward.hospital()
                .run("audit", "verify", "--checkpoint", folder.resolve("kept.checkpoint"))
                .ok()
                .out())
        .contains("It continues");
    assertThat(ward.alice().run("study", "verify", folder.resolve("study.yaml")).ok().out())
        .contains("Model main: recomputed", "Model risk: recomputed");
    try (Ward.Serving unused = ward.serve()) {
      ward.fetch().ok();
    }
    assertThat(ward.alice().verify(ward.file()).provenance().releaseId())
        .isEqualTo(release.provenance().releaseId());
    try (Dataset again =
        Dataset.read(
            Programs.inCheckout("testdata/cases/site1-real.csv").toString(),
            DatasetSpec.of(Setting.read(folder.resolve("spec.yaml"))),
            rows -> {})) {
      assertThat(again.schema()).isEqualTo(release.schema());
      assertThat(again.moments().crossProduct(9, 0))
          .isCloseTo(release.moments().crossProduct(9, 0), withinPercentage(1e-10));
    }
  }

  @Test
  void aStudyUnderTwoPlansOpensWhole(@TempDir Path folder) throws IOException {
    copy("plans", folder);
    Researcher auditor = Researcher.create(folder, "auditor");
    Hospital south = new Hospital("south", folder.resolve("south"));

    assertThat(auditor.run("study", "verify", folder.resolve("ward-2-results")).ok().out())
        .contains(
            "Model main was in the plan before", "Model curved came later", "Study ward verifies.");
    assertThat(auditor.run("describe", folder.resolve("ward-2.plan")).ok().out())
        .contains("rcs(age)", "sex:stage");
    south.run("audit", "verify").ok();
    south.run("grant", "--plan", folder.resolve("ward-2.plan")).ok();
  }

  @Test
  void aConsortiumsFilesAndHomesOpenWhole(@TempDir Path folder) throws IOException {
    copy("consortium", folder);
    Hospital north = new Hospital("north", folder.resolve("north"));
    Hospital south = new Hospital("south", folder.resolve("south"));
    assertThat(
            Researcher.create(folder, "auditor")
                .run("study", "verify", folder.resolve("ward-results"))
                .ok()
                .out())
        .contains("Each of these 4 sites signed", "Study ward verifies.");
    south.run("audit", "verify").ok();
    south
        .run(
            "contribute",
            "unread.csv",
            "--call",
            folder.resolve("ward.call"),
            "--lead",
            north.card(),
            "--out",
            folder.resolve("again.share"))
        .ok();
    assertThat(folder.resolve("again.share")).hasSameBinaryContentAs(folder.resolve("south.share"));
    assertThat(
            south
                .run(
                    "publish",
                    Programs.inCheckout("testdata/cases/site2-real.csv"),
                    "--dataset",
                    "own",
                    "--columns",
                    "age,sex,stage,died")
                .err())
        .contains("one-sum");

    north.run("withdraw", "--dataset", "ward").ok();
    assertThat(
            north
                .run(
                    "combine",
                    Programs.inCheckout("testdata/cases/site1-real.csv"),
                    "--call",
                    folder.resolve("ward.call"),
                    "--share",
                    Stream.of("south", "west", "east")
                        .map(site -> folder.resolve(site + ".share"))
                        .toList())
                .ok()
                .out())
        .contains("version 2: the Gram matrix of 2,529 rows");
    // The refusal is read and verified before the stored release closes the roster.
    assertFails(
        north.run(
            "convene",
            "--plan",
            folder.resolve("ward.plan"),
            "--member",
            south.card(),
            Hospital.create(folder, "new").card(),
            "--refusal",
            folder.resolve("east.refusal"),
            "--out",
            folder.resolve("next.call")),
        2,
        "with south, west, east");
  }

  @Test
  void aPrivateReleaseAndItsBudgetOpenWhole(@TempDir Path folder) throws IOException {
    copy("private", folder);
    Hospital north = new Hospital("north", folder.resolve("north"));

    assertThat(
            Researcher.create(folder, "auditor")
                .run("study", "verify", folder.resolve("ward-results"))
                .ok()
                .out())
        .contains("Study ward verifies.");
    north.run("audit", "verify").ok();
    assertThat(north.run("list").ok().out())
        .contains("epsilon = 4, delta = 1e-6")
        .containsPattern("\\(the node\\) +4 +4 +0 ");
  }

  @Test
  void survivalGroupsAndImputationsOpenWhole(@TempDir Path folder) throws IOException {
    copy("clinical", folder);
    Researcher auditor = Researcher.create(folder, "auditor");

    assertThat(auditor.run("study", "verify", folder.resolve("cohort-results")).ok().out())
        .contains("Model women: recomputed", "Study cohort verifies.");
    auditor.run("trust", folder.resolve("west/card.json")).ok();
    assertThat(
            auditor
                .run("fit", folder.resolve("west.gsr"), "--formula", "Surv(days, died) ~ marker")
                .ok()
                .out())
        .contains("FMI", "Hazard ratio");
    assertThat(
            auditor
                .run(
                    "fit",
                    folder.resolve("west.gsr"),
                    "--formula",
                    "marker ~ age",
                    "--family",
                    "gaussian")
                .err())
        .contains("cannot be an outcome");
    for (String name : List.of("north", "west")) {
      Hospital node = new Hospital(name, folder.resolve(name));
      node.run("audit", "verify").ok();
      assertThat(node.run("list").ok().out()).contains("cohort");
    }
  }

  static void copy(String name, Path folder) throws IOException {
    Path stored = Programs.inCheckout("testdata/stored/" + name);
    try (Stream<Path> paths = Files.walk(stored)) {
      for (Path path : paths.skip(1).toList()) {
        Files.copy(path, folder.resolve(stored.relativize(path).toString()));
      }
    }
  }
}
