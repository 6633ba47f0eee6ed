package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.gramshare.validation.Failures.assertFails;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.gramshare.analyst.Analyst;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.GramshareException;
import org.gramshare.validation.benchmark.Load;
import org.gramshare.validation.demo.Cohort;
import org.gramshare.validation.harness.Consortium;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.NodeProcess;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Scratch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node under kill -9, a full disk and a crowd. -Dgramshare.kills=50 makes the long run. */
class FaultsIT {
  @TempDir Path folder;

  private static void assertWhole(Ward ward, Collection<String> deliveredNonces) {
    ward.hospital().run("audit", "verify").ok();
    assertThat(
            ward.log("--event", "fetch").stream()
                .map(line -> line.split(",", -1)[Load.NONCE_FIELD]))
        .containsAll(deliveredNonces);
  }

  @Test
  void killedWhileServing() throws InterruptedException {
    Ward ward = Ward.create(folder, 8_000);
    Random random = new Random(1);
    List<String> delivered = new CopyOnWriteArrayList<>();
    for (int kill = 0; kill < Integer.getInteger("gramshare.kills", 4) / 2; kill++) {
      try (NodeProcess node = NodeProcess.start(ward.hospital(), "");
          Analyst analyst = Analyst.open(ward.alice().home())) {
        ward.alice().trust(ward.hospital(), node.port());
        Runnable fetch =
            () ->
                delivered.add(
                    analyst.fetch("site-a", "icu", Hospital.STUDY).provenance().receipt().nonce());
        fetch.run();
        CompletableFuture<GramshareException> ending =
            CompletableFuture.supplyAsync(
                () ->
                    catchThrowableOfType(
                        GramshareException.class,
                        () -> Stream.generate(() -> fetch).forEach(Runnable::run)));
        Thread.sleep(random.nextInt(600));
        node.kill();

        assertThat(ending.join().kind()).isEqualTo(GramshareException.Kind.UNREACHABLE);
      }
      assertWhole(ward, delivered);
    }
  }

  /** Half of the kills come at any moment, and half just as the database starts to be written. */
  @Test
  void killedWhilePublishing() throws IOException, InterruptedException {
    Ward ward = Ward.create(folder, 400);
    Random random = new Random(1);
    File journal = ward.hospital().home().resolve("node.db-wal").toFile();
    for (int kill = 0; kill < Integer.getInteger("gramshare.kills", 4) / 2; kill++) {
      String dataset = "d" + kill;
      Path table = Cohort.write(folder.resolve("table.csv"), 1, 20_000 + 200 * kill);
      Process publish =
          Programs.with(
                  "GRAMSHARE_CACHE",
                  "off",
                  ward.hospital().command("publish", table, "--dataset", dataset))
              .start();
      while (kill % 2 == 1 && journal.length() == 0 && publish.isAlive()) {
        Thread.onSpinWait();
      }
      TimeUnit.MICROSECONDS.sleep(random.nextInt(kill % 2 == 1 ? 4_000 : 2_500_000));
      publish.destroyForcibly().waitFor();

      assertWhole(ward, List.of());
      if (ward.log("--event", "publish", "--dataset", dataset).isEmpty()) {
        assertThat(ward.hospital().run("list").ok().out()).doesNotContain("\n" + dataset + " ");
      } else {
        assertThat(
                ward.alice()
                    .verify(ward.hospital().handOver(ward.alice(), dataset))
                    .sample()
                    .count())
            .isGreaterThan(19_000);
      }
    }
  }

  /**
   * Each kill comes just as the database starts to be written, and the steward then gives the
   * command again.
   */
  @Test
  void killedWhileContributingAndCombining() throws IOException, InterruptedException {
    Random random = new Random(1);
    for (int round = 0; round < Integer.getInteger("gramshare.kills", 4) / 4; round++) {
      Consortium wards =
          Wards.convene(Files.createDirectory(folder.resolve("round" + round)), 300, 150, 150);
      Hospital member = wards.members().get(0);
      killAtFirstWrite(member, wards.contributing(member), random);
      Optional<String> written =
          Files.exists(wards.share(member))
              ? Optional.of(Arrays.toString(Files.readAllBytes(wards.share(member))))
              : Optional.empty();
      wards.contributeAll();
      assertThat(written)
          .isIn(
              Optional.empty(),
              Optional.of(Arrays.toString(Files.readAllBytes(wards.share(member)))));
      assertThat(Wards.events(member)).containsOnlyOnce("contribute");

      killAtFirstWrite(
          wards.lead(),
          Stream.concat(wards.combining(wards.shares()).stream(), Stream.of("--fix")).toList(),
          random);
      assertThat(Wards.events(wards.lead()).contains("combine"))
          .isEqualTo(Wards.events(wards.lead()).contains("publish"));
      wards.combine("--fix").ok();
      assertThat(Wards.events(wards.lead())).containsOnlyOnce("combine", "publish");
      assertThat(wards.analyst().verify(wards.handOver()).moments().n()).isEqualTo(600);
    }
  }

  /** It is killed as soon as its spending shows in the log, which is before the release is made. */
  @Test
  void killedWhilePublishingPrivately() throws IOException, InterruptedException {
    Hospital site = Hospital.create(folder, "site");
    List<String> command = PrivateReleaseTest.publishing(folder, "icu", 1, 500, 0.25, "");
    Process process = Programs.with("GRAMSHARE_CACHE", "off", site.command(command)).start();
    try (Custodian watching = Custodian.open(site.home())) {
      while (watching.publisher().budget().spendings().isEmpty() && process.isAlive()) {
        TimeUnit.MILLISECONDS.sleep(5);
      }
    }
    process.destroyForcibly().waitFor();

    site.run("audit", "verify").ok();
    assertThat(Wards.events(site)).containsOnlyOnce("spend");
    assertThat(site.run(command).ok().out()).contains("leaves 3.5 of 4");
  }

  private static void killAtFirstWrite(Hospital site, List<String> command, Random random)
      throws IOException, InterruptedException {
    File journal = site.home().resolve("node.db-wal").toFile();
    Process process = Programs.with("GRAMSHARE_CACHE", "off", site.command(command)).start();
    while (journal.length() == 0 && process.isAlive()) {
      Thread.onSpinWait();
    }
    TimeUnit.MICROSECONDS.sleep(random.nextInt(4_000));
    process.destroyForcibly().waitFor();
    site.run("audit", "verify").ok();
  }

  /** It needs a small file system of its own, which .ci/run mounts where it may. */
  @Test
  void aFullDisk() throws IOException {
    String small = System.getenv("GRAMSHARE_TEST_SMALL_DISK");
    assumeTrue(
        small != null && Files.getFileStore(Path.of(small)).getTotalSpace() < 64 << 20,
        "GRAMSHARE_TEST_SMALL_DISK names no file system under 64 MB");
    try (Scratch disk = new Scratch(Files.createTempDirectory(Path.of(small), "node"))) {
      Ward ward =
          new Ward(
              folder, Hospital.create(disk.folder(), "site-a"), Researcher.create(folder, "alice"));
      ward.publish("icu", 1, 400);
      ward.hospital().grant(ward.alice(), "icu");
      Path filler = disk.folder().resolve("filler");
      try (Ward.Serving unused = ward.serve()) {
        assertThatThrownBy(() -> Files.write(filler, new byte[64 << 20]))
            .isInstanceOf(IOException.class);
        assertFails(ward.fetch(), 5, "The node has a fault");
        assertFails(
            ward.hospital()
                .run(
                    "publish",
                    Cohort.write(folder.resolve("more.csv"), 2, 5_000),
                    "--dataset",
                    "more"),
            2,
            "disk is full");
        assertThat(ward.file()).doesNotExist();
        Files.delete(filler);
        ward.fetch().ok();
      }
      assertWhole(ward, List.of(ward.alice().verify(ward.file()).provenance().receipt().nonce()));
      assertThat(ward.log("--event", "publish,fetch")).hasSize(2);
    }
  }

  @Test
  void manyAnalystsAtOnce() {
    Load.Result result = new Load(folder, 2_000).run(16, 160);

    assertThat(result.errors()).isEmpty();
    assertThat(result.fetches()).isEqualTo(160);
    assertThat(result.missingEntries()).isZero();
  }
}
