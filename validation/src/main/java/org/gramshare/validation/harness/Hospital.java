package org.gramshare.validation.harness;

import java.nio.file.Path;
import org.gramshare.custodian.cli.NodeCommand;
import org.gramshare.shared.file.WholeFile;

/** A node's home, and its steward's commands. */
public record Hospital(String name, Path home) {
  /** The study that grants are for. */
  public static final String STUDY = "trial";

  /** Makes a home inside a folder. */
  public static Hospital create(Path folder, String name) {
    Hospital hospital = new Hospital(name, folder.resolve(name));
    hospital.run("init", "--name", name).ok();
    return hospital;
  }

  /** Runs {@code gramshare-node} in this JVM. */
  public Run run(Object... arguments) {
    return Run.of(NodeCommand.launcher(), home, arguments);
  }

  /** The same command as a process of its own. */
  public ProcessBuilder command(Object... arguments) {
    return Programs.command(
        Programs.inCheckout("bin/gramshare-node"), Programs.words(arguments), "--home", home);
  }

  /** The public card. */
  public Path card() {
    return home.resolve("card.json");
  }

  /** Replaces policy.yaml. Limits that the lines leave out have their defaults. */
  public Hospital policy(String... lines) {
    WholeFile.write(home.resolve("policy.yaml"), "version: 1\n" + String.join("\n", lines) + "\n");
    return this;
  }

  /** Grants a dataset for {@link #STUDY}. */
  public void grant(Researcher researcher, String dataset) {
    run("grant", "--analyst", researcher.card(), "--study", STUDY, "--dataset", dataset).ok();
  }

  /** Grants a dataset, has the card pinned, and exports the release beside the home. */
  public Path handOver(Researcher researcher, String dataset) {
    Path file = home.resolveSibling(name + "-" + dataset + ".gsr");
    grant(researcher, dataset);
    researcher.run("trust", card()).ok();
    run(
            "export",
            "--dataset",
            dataset,
            "--analyst",
            researcher.name(),
            "--study",
            STUDY,
            "--out",
            file)
        .ok();
    return file;
  }
}
