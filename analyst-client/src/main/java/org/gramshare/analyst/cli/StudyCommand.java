package org.gramshare.analyst.cli;

import static org.gramshare.shared.Reason.WOULD_OVERWRITE;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.report.ResultsText;
import org.gramshare.analyst.study.StudyAudit;
import org.gramshare.analyst.study.StudyFolder;
import org.gramshare.analyst.study.StudyPlan;
import org.gramshare.analyst.study.StudyRun;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.cli.Launcher;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.signing.Passphrase;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "study",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Plans a multi-site study, runs it into one folder, or verifies such a folder.",
    subcommands = {StudyCommand.Plan.class, StudyCommand.Run.class, StudyCommand.Verify.class})
final class StudyCommand {
  @Command(
      name = "plan",
      description =
          "Signs the columns and models of a study file, as the plan to send to every steward.",
      footer = {
        "%nExamples:",
        "  gramshare study plan stroke.yaml --out stroke.plan",
        "  gramshare study plan new.yaml --from a.gsr    # writes new.yaml, if there is none"
      })
  static final class Plan extends AnalystSubcommand {
    @Parameters(paramLabel = "STUDY.yaml", description = "The study file.")
    private Path file;

    @Option(
        names = "--out",
        paramLabel = "FILE",
        description = "A new file (default: STUDY.plan, beside the study file).")
    private @Nullable Path output;

    @Option(
        names = "--from",
        paramLabel = "F.gsr",
        description = "A release, whose columns fill in what the study file leaves out.")
    private @Nullable Path release;

    @Override
    public void run() {
      Optional<Release> from = Optional.ofNullable(release).map(this::verify);
      if (from.isPresent() && !Files.exists(file)) {
        WholeFile.write(file, StudyPlan.draft(from.get()));
        out()
            .println(
                "Wrote "
                    + file
                    + " from the release. Edit it, and run 'study plan' again to sign it.");
        return;
      }
      Path target =
          output != null
              ? output
              : file.resolveSibling(
                  String.valueOf(file.getFileName()).replaceFirst("\\.ya?ml$", "") + ".plan");
      if (Files.exists(target)) {
        throw WOULD_OVERWRITE
            .error(target + " exists, and sites may have published under it. Choose another --out.")
            .with("file", target);
      }
      StudyPlan plan =
          StudyPlan.of(
              file,
              from,
              Identity.read(home, Passphrase.fromEnvironment(Identity.PASSPHRASE_VARIABLE)),
              Clock.systemUTC());
      WholeFile.write(target, plan.signed().bytes()::writeTo);
      PlanText.lines(plan.signed()).forEach(out()::println);
      out().print("\n" + plan.rowsNeeded());
      out().println("Wrote " + target + ". Send it to every steward.");
      plan.notes().forEach(this::note);
      plan.warnings().forEach(this::warn);
    }

    private Release verify(Path gsr) {
      try (Analyst analyst = Analyst.open(home)) {
        return analyst.verify(gsr);
      }
    }
  }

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
      Map<String, Results> models = StudyRun.run(file, home, target, this::note);
      answer(request -> json(models, new StudyFolder(target), request));
      models.forEach(
          (model, results) -> {
            out().println("Model " + model + "\n" + ResultsText.tables(results.withoutSiteFits()));
            results.warnings().forEach(warning -> warn(warning.about("model", model)));
          });
      out().println("Wrote " + target);
    }

    private JsonObject json(Map<String, Results> models, StudyFolder written, JsonObject request) {
      JsonObject json = new JsonObject();
      models.forEach(
          (name, results) ->
              json.add(
                  name,
                  FitAnswer.of(
                          results.withoutSiteFits(),
                          results.fit().releases().stream().map(written::release).toList(),
                          home)
                      .json(request)));
      return json;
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
