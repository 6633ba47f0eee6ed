package org.gramshare.analyst.cli;

import java.util.List;
import java.util.function.Consumer;
import org.gramshare.analyst.bootstrap.Bootstrap;
import org.gramshare.shared.cli.Launcher;
import picocli.CommandLine.Command;

/** {@code gramshare}. */
@Command(
    name = "gramshare",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Verifies hospitals' releases, and fits GLMs on them with valid intervals.",
    footerHeading = "%nExample:%n",
    footer = {
      "  gramshare init --name alice",
      "  gramshare trust site-a.json --address node.example.org:7443",
      "  gramshare fetch --node site-a --dataset icu --study sepsis-2027 --out a.gsr",
      "  gramshare fit a.gsr b.gsr --formula 'sepsis ~ age + hr' --family binomial",
      "",
      "Exit codes: 2 bad input, 3 no grant, 4 verification failed, 5 node unreachable,",
      "6 the model cannot be estimated."
    })
public final class AnalystCommand {
  private static final List<String> NAMES =
      List.of(
          "init",
          "trust",
          "distrust",
          "datasets",
          "fetch",
          "verify",
          "describe",
          "export",
          "fit",
          "study",
          "session");

  private final Consumer<Answer> caller;

  private AnalystCommand(Consumer<Answer> caller) {
    this.caller = caller;
  }

  /** The command line, ready to run. */
  public static Launcher launcher() {
    return launcher(unused -> {});
  }

  static Launcher launcher(Consumer<Answer> caller) {
    return new Launcher(new AnalystCommand(caller), NAMES, AnalystCommand::subcommand);
  }

  void answer(Answer answer) {
    caller.accept(answer);
  }

  /** Runs, and exits. */
  public static void main(String[] args) {
    // gRPC would print its own stack traces beside our sentences.
    System.getProperties().putIfAbsent("java.util.logging.config.class", "java.lang.Object");
    if (args.length > 0 && List.of("fit", "study", "session").contains(args[0])) {
      Bootstrap.warmUp();
    }
    launcher().runAndExit(args);
  }

  private static Object subcommand(String name) {
    return switch (name) {
      case "init" -> new InitCommand();
      case "trust" -> new TrustCommand();
      case "distrust" -> new DistrustCommand();
      case "datasets" -> new DatasetsCommand();
      case "fetch" -> new FetchCommand();
      case "verify" -> new VerifyCommand();
      case "describe" -> new DescribeCommand();
      case "export" -> new ExportCommand();
      case "fit" -> new FitCommand();
      case "study" -> new StudyCommand();
      case "session" -> new SessionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }
}
