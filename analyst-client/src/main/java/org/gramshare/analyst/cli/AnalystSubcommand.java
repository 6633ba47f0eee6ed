package org.gramshare.analyst.cli;

import java.nio.file.Path;
import org.gramshare.shared.cli.Subcommand;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A subcommand of {@code gramshare}. */
abstract class AnalystSubcommand extends Subcommand {
  @Option(
      names = "--home",
      paramLabel = "DIR",
      order = 100,
      defaultValue = "${env:GRAMSHARE_HOME:-${sys:user.home}/.gramshare}",
      description = "The analyst's home (default: GRAMSHARE_HOME, or ~/.gramshare).")
  Path home;

  @Spec private CommandSpec command;

  /** Hands what was found to a calling program, if there is one. */
  final void answer(Answer answer) {
    ((AnalystCommand) command.root().userObject()).answer(answer);
  }
}
