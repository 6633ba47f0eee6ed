package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.validation.Failures.assertFails;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.gramshare.validation.harness.Scratch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Homes and backups on the file systems that servers have. */
class VolumesIT {
  @TempDir Path folder;

  @Test
  void aFreshVolumeCountsAsEmpty() throws IOException {
    for (String volume : List.of("site-a", "alice", "backup", "used")) {
      Files.createDirectories(folder.resolve(volume).resolve("lost+found"));
    }
    Files.createFile(folder.resolve("used/notes.txt"));
    Hospital hospital = Hospital.create(folder, "site-a");

    assertThat(Researcher.create(folder, "alice").card()).exists();
    assertThat(hospital.home().resolve("lost+found")).isDirectory();
    hospital.run("backup", "--out", folder.resolve("backup")).ok();
    assertFails(hospital.run("backup", "--out", folder.resolve("used")), 2, "is not empty");
  }

  /** Root writes whatever the permissions say, so its command gives up that right. */
  private static Run readOnly(Hospital hospital, Object... arguments) {
    Programs.run("chmod", "-R", "a-w", hospital.home()).ok();
    try {
      List<String> bound =
          Files.isWritable(hospital.home())
              ? List.of("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override")
              : List.of();
      assumeTrue(Programs.run(bound, "true").status() == 0, "Root cannot give up its rights here");
      ProcessBuilder command = hospital.command(arguments);
      command.command(Programs.command(bound, command.command()).command());
      return Programs.run(command);
    } finally {
      Programs.run("chmod", "-R", "u+w", hospital.home()).ok();
    }
  }

  @Test
  void aReadOnlyBackupVerifiesAndIsNotServed() {
    Hospital backup = new Hospital("site-a", folder.resolve("backup"));
    Hospital.create(folder, "site-a").run("backup", "--out", backup.home()).ok();

    assertThat(readOnly(backup, "audit", "verify").ok().out()).contains("verifies: 1 entries");
    assertFails(readOnly(backup, "serve", "--port", 0), 2, "is read-only", "copy the home");
  }

  @Test
  void aSnapshotOfARunningNodeKeepsItsNewestEntries() {
    Hospital live = Hospital.create(folder, "site-a");
    Hospital snapshot = new Hospital("site-a", folder.resolve("snapshot"));
    try (Custodian running = Custodian.open(live.home())) {
      running.audit().checkpoint();
      Programs.run("cp", "-R", live.home(), snapshot.home()).ok();
    }

    assertThat(snapshot.home().resolve("node.db-wal")).isNotEmptyFile();
    assertThat(readOnly(snapshot, "audit", "verify").ok().out()).contains("verifies: 2 entries");
  }

  private static Run init(Path home, Path temporary) {
    return Programs.run(
        Programs.with(
            "JAVA_OPTS",
            "-Djava.io.tmpdir=" + temporary + " -Duser.home=" + temporary,
            new Hospital("site-a", home).command("init", "--name", "site-a")));
  }

  @Test
  void aTemporaryFolderThatCannotBeUsedIsDoneWithout() {
    Path home = folder.resolve("site-a");

    // Newer JVMs print this line themselves, before the node starts.
    assertThat(init(home, folder.resolve("absent")).ok().err().strip())
        .isIn("", "WARNING: java.io.tmpdir directory does not exist");
    assertThat(home.toFile().list())
        .containsExactlyInAnyOrder("card.json", "keys", "node.db", "policy.yaml");
  }

  /** .ci/run mounts a file system noexec for it. */
  @Test
  void aNoexecTemporaryFolder() throws IOException {
    String small = System.getenv("GRAMSHARE_TEST_NOEXEC");
    assumeTrue(small != null, "GRAMSHARE_TEST_NOEXEC names no file system");
    try (Scratch disk = new Scratch(Files.createTempDirectory(Path.of(small), "noexec"))) {
      Path program = Files.createFile(disk.folder().resolve("program"));
      assumeTrue(
          program.toFile().setExecutable(true) && !Files.isExecutable(program),
          "GRAMSHARE_TEST_NOEXEC is not mounted noexec");

      assertThat(init(folder.resolve("site-a"), disk.folder()).ok().err()).isEmpty();
      assertFails(
          init(disk.folder().resolve("site-a"), disk.folder()), 2, "noexec", "java.io.tmpdir");
      assertThat(disk.folder().resolve("site-a")).doesNotExist();
    }
  }
}
