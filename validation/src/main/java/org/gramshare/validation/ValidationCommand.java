package org.gramshare.validation;

import java.util.List;
import org.gramshare.shared.cli.Launcher;
import org.gramshare.validation.accuracy.AccuracyCommand;
import org.gramshare.validation.accuracy.GeneratorCommand;
import org.gramshare.validation.benchmark.BenchmarkCommand;
import org.gramshare.validation.benchmark.KernelsCommand;
import org.gramshare.validation.benchmark.LoadCommand;
import org.gramshare.validation.clinical.ClinicalCommand;
import org.gramshare.validation.consortium.ConsortiumCommand;
import org.gramshare.validation.demo.CodingCommand;
import org.gramshare.validation.demo.CohortCommand;
import org.gramshare.validation.demo.ColumnsCommand;
import org.gramshare.validation.demo.CompareCommand;
import org.gramshare.validation.privacy.PrivacyCommand;
import org.gramshare.validation.roots.RootsCommand;
import org.gramshare.validation.simulation.SimulateCommand;
import org.gramshare.validation.stroke.StrokeCommand;
import picocli.CommandLine.Command;

/** {@code gramshare-validate}. */
@Command(
    name = "gramshare-validate",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Simulations and benchmarks of Gramshare. It runs from a checkout.")
public final class ValidationCommand {
  private static final List<String> NAMES =
      List.of(
          "cohort",
          "columns",
          "coding",
          "compare",
          "simulate",
          "accuracy",
          "generator",
          "roots",
          "stroke",
          "consortium",
          "privacy",
          "clinical",
          "benchmark",
          "load",
          "kernels");

  private ValidationCommand() {}

  /** Runs, and exits. */
  public static void main(String[] args) {
    System.getProperties()
        .putIfAbsent("logback.configurationFile", "org/gramshare/custodian/logback.xml");
    new Launcher(new ValidationCommand(), NAMES, ValidationCommand::subcommand).runAndExit(args);
  }

  private static Object subcommand(String name) {
    return switch (name) {
      case "cohort" -> new CohortCommand();
      case "columns" -> new ColumnsCommand();
      case "coding" -> new CodingCommand();
      case "compare" -> new CompareCommand();
      case "simulate" -> new SimulateCommand();
      case "accuracy" -> new AccuracyCommand();
      case "generator" -> new GeneratorCommand();
      case "roots" -> new RootsCommand();
      case "stroke" -> new StrokeCommand();
      case "consortium" -> new ConsortiumCommand();
      case "privacy" -> new PrivacyCommand();
      case "clinical" -> new ClinicalCommand();
      case "benchmark" -> new BenchmarkCommand();
      case "load" -> new LoadCommand();
      case "kernels" -> new KernelsCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }
}
