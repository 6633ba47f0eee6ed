package org.gramshare.shared.cli;

import java.io.PrintWriter;
import org.gramshare.shared.Warning;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A subcommand. It parses, calls one method and prints; a failure is thrown. */
@Command(
    mixinStandardHelpOptions = true,
    sortOptions = false,
    sortSynopsis = false,
    versionProvider = Launcher.Version.class)
public abstract class Subcommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(names = "--debug", order = 101, description = "Show a stack trace on failure.")
  private boolean debug;

  /** Declared for the help. The launcher finds it, and sets it. */
  @Option(
      names = Messages.JSON_OPTION,
      arity = "0",
      order = 102,
      description = "Print errors, warnings and notes as JSON, one a line.")
  private boolean jsonMessages;

  private int progressWidth;

  /** Standard output, for results. */
  protected final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** Prints progress or a remark on standard error. */
  protected final void note(String message) {
    progress("");
    messages().note(message);
  }

  /** Shows a passing state on a terminal, in place of the last one. Empty text clears it. */
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to tell.
  protected final void progress(String state) {
    if (System.console() != null && !jsonMessages && (progressWidth > 0 || !state.isEmpty())) {
      spec.commandLine().getErr().print("\r" + " ".repeat(progressWidth) + "\r" + state);
      spec.commandLine().getErr().flush();
      progressWidth = state.length();
    }
  }

  /** Prints a warning on standard error. */
  protected final void warn(Warning warning) {
    progress("");
    messages().warn(warning);
  }

  private Messages messages() {
    return new Messages(spec.commandLine().getErr(), jsonMessages);
  }

  final void printAsJson(boolean json) {
    jsonMessages = json;
  }

  final boolean debug() {
    return debug;
  }
}
