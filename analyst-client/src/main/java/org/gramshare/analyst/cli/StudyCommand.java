package org.gramshare.analyst.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.gramshare.analyst.fit.Summary;
import org.gramshare.analyst.study.StudyAudit;
import org.gramshare.analyst.study.StudyFolder;
import org.gramshare.analyst.study.StudyRun;
import org.gramshare.shared.cli.Launcher;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "study",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Runs a multi-site study into one folder, or verifies such a folder.",
    subcommands = {StudyCommand.Run.class, StudyCommand.Verify.class})
final class StudyCommand {
  @Command(
      name = "run",
      description =
          "Fetches from every site, fits every model, and writes releases, receipts, cards and results.",
      footer = "%nExample: gramshare study run sepsis.yaml")
  static final class Run extends AnalystSubcommand {
    @Parameters(paramLabel = "STUDY.yaml", description = "The study file.")
    private Path file;

    @Option(
        names = "--out",
        paramLabel = "DIR",
        description = "A new folder (default: STUDY-results, beside the file).")
    private @Nullable Path folder;

    @Override
    public void run() {
      Path target = folder != null ? folder : StudyFolder.of(file).root();
      StudyRun.run(file, home, target, this::note)
          .forEach(
              (model, results) -> {
                out().println("Model " + model + "\n" + Summary.of(results.fit()));
                results.warnings().forEach(warning -> warn(warning.about("model", model)));
              });
      out().println("Wrote " + target);
    }
  }

  @Command(
      name = "verify",
      description =
          "Checks every hash, signature and proof offline, and recomputes the results. It needs no home.",
      footer = "%nExample: gramshare study verify sepsis-results")
  static final class Verify extends AnalystSubcommand {
    @Parameters(
        paramLabel = "STUDY.yaml|DIR",
        description = "The study file, or the folder that 'run' wrote.")
    private Path path;

    @Override
    public void run() {
      out()
          .print(
              StudyAudit.verify(
                  StudyFolder.of(path), Optional.of(path).filter(Files::isRegularFile), home));
    }
  }
}
