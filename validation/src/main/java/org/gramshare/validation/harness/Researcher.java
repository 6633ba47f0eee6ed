package org.gramshare.validation.harness;

import java.nio.file.Path;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.cli.AnalystCommand;
import org.gramshare.analyst.verify.Release;

/** An analyst's home, and their commands. */
public record Researcher(String name, Path home) {
  /** Makes a home inside a folder. */
  public static Researcher create(Path folder, String name) {
    Researcher researcher = new Researcher(name, folder.resolve(name));
    researcher.run("init", "--name", name).ok();
    return researcher;
  }

  /** Runs {@code gramshare} in this JVM. */
  public Run run(Object... arguments) {
    return Run.of(AnalystCommand.launcher(), home, arguments);
  }

  /** The same command as a process of its own. */
  public ProcessBuilder command(Object... arguments) {
    return Programs.command(
        Programs.inCheckout("bin/gramshare"), Programs.words(arguments), "--home", home);
  }

  /** The public card. */
  public Path card() {
    return home.resolve("card.json");
  }

  /** Pins a node that serves on a loopback port. */
  public void trust(Hospital hospital, int port) {
    run("trust", hospital.card(), "--address", "127.0.0.1:" + port).ok();
  }

  /** Fetches a dataset for {@link Hospital#STUDY}. */
  public Run fetch(Hospital hospital, String dataset, Path file) {
    return run(
        "fetch",
        "--node",
        hospital.name(),
        "--dataset",
        dataset,
        "--study",
        Hospital.STUDY,
        "--out",
        file);
  }

  /** Reads a file through the library. */
  public Release verify(Path file) {
    try (Analyst analyst = Analyst.open(home)) {
      return analyst.verify(file);
    }
  }
}
