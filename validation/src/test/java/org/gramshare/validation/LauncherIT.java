package org.gramshare.validation;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.validation.demo.Cohort;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Unix launchers: signals, the class cache, and the user's own options for Java. */
class LauncherIT {
  private static final Path GRAMSHARE = Programs.inCheckout("bin/gramshare");

  @TempDir Path folder;

  private ProcessBuilder withOwnCache(ProcessBuilder command) {
    return Programs.with("GRAMSHARE_CACHE", folder.resolve("cache"), command);
  }

  /** The command must be one that waits for ever, so that only the signal can end its Java. */
  private void assertEndsJava(ProcessBuilder command, String signal, int status) throws Exception {
    // A build that runs in the background passes on ignored signals, which a shell cannot trap.
    List<String> heeding = List.of("env", "--default-signal=HUP,INT");
    assumeTrue(Programs.run(heeding, "true").status() == 0, "GNU env is not installed");
    command.command(Programs.command(heeding, command.command()).command());
    Process script = withOwnCache(command).start();
    Optional<ProcessHandle> java = Optional.empty();
    while (java.isEmpty() && script.isAlive()) {
      Thread.sleep(20);
      java =
          script
              .children()
              .filter(child -> child.info().commandLine().orElse("").contains(" -cp "))
              .findAny();
    }
    ProcessHandle working = java.orElseThrow();
    try {
      Programs.run("sh", "-c", "kill -s " + signal + " " + script.pid()).ok();

      assertThat(script.onExit().get(60, SECONDS).exitValue()).isEqualTo(status);
      // An orphan that has ended stays listed until it is reaped, but has no command.
      for (int i = 0; i < 3_000 && working.info().command().isPresent(); i++) {
        Thread.sleep(20);
      }
      assertThat(working.info().command()).isEmpty();
    } finally {
      working.destroyForcibly();
    }
  }

  @ParameterizedTest
  @CsvSource({"HUP, 129", "INT, 130", "KILL, 137", "TERM, 143"})
  void aSignalStopsAFirstPublish(String signal, int status) throws Exception {
    Hospital hospital = Hospital.create(folder, "site-a");
    Path table = Cohort.write(folder.resolve("table.csv"), 1, 600);
    try (FileChannel lock =
        FileChannel.open(
            hospital.home().resolve("steward.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      lock.lock();
      assertEndsJava(hospital.command("publish", table, "--dataset", "icu"), signal, status);
    }

    assertThat(hospital.run("audit", "list").ok().out()).doesNotContain("publish");
    assertThat(folder.resolve("cache")).isEmptyDirectory();
  }

  @Test
  void aSignalStopsAFit() throws Exception {
    Path unwritten = folder.resolve("pipe.gsr");
    Programs.run("mkfifo", unwritten).ok();

    assertEndsJava(
        Researcher.create(folder, "alice")
            .command("fit", unwritten, "--formula", "y ~ x", "--family", "binomial"),
        "TERM",
        143);
  }

  @Test
  void aCutShortCacheIsMadeAgain() throws IOException {
    ProcessBuilder help = withOwnCache(Programs.command(GRAMSHARE, "fit", "--help"));
    Run first = Programs.run(help).ok();
    Optional<Path> saved;
    try (Stream<Path> files = Files.list(folder.resolve("cache"))) {
      saved = files.filter(file -> file.toString().endsWith(".jsa")).findAny();
    }
    assumeTrue(
        Programs.run(Path.of(System.getProperty("java.home"), "bin/java"), "-version")
            .err()
            .contains("sharing"),
        "This Java cannot share classes");
    long half = Files.size(saved.orElseThrow()) / 2;
    assertThat(saved.get().toFile().setWritable(true)).isTrue();
    try (RandomAccessFile file = new RandomAccessFile(saved.get().toFile(), "rw")) {
      file.setLength(half);
    }

    assertThat(first.err()).isEmpty();
    assertThat(Programs.run(help)).isEqualTo(first);
    assertThat(Files.size(saved.get())).isGreaterThan(half);
  }

  @ParameterizedTest
  @CsvSource({
    "JDK_JAVA_OPTIONS, -XX:+UseG1GC",
    "JDK_JAVA_OPTIONS, @options",
    "JAVA_TOOL_OPTIONS, -XX:+UseParallelGC",
    "_JAVA_OPTIONS, -XX:+UseG1GC",
    "JAVA_OPTS, -XX:+UseG1GC",
    "JAVA_OPTS, -Xshare:off"
  })
  void theUsersOptionsStand(String variable, String value) throws IOException {
    Files.writeString(folder.resolve("options"), "-XX:+UseG1GC\n");
    // Only a subcommand uses the cache.
    List<String> arguments =
        value.contains("share") ? List.of("verify", "-V") : List.of("init", "-V");
    ProcessBuilder command = withOwnCache(Programs.command(GRAMSHARE, arguments));

    assertThat(
            Programs.run(Programs.with(variable, value, command.directory(folder.toFile())))
                .ok()
                .out())
        .startsWith("Gramshare ");
  }
}
