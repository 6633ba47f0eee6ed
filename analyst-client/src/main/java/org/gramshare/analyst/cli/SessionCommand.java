package org.gramshare.analyst.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.NEWER_FORMAT;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import org.gramshare.shared.cli.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "session",
    description =
        "Runs commands for a program, as JSON lines on standard input and output. The R and Python packages use it.",
    footer = "%nExample: gramshare session --protocol 1")
final class SessionCommand extends Subcommand {
  @Option(
      names = "--protocol",
      required = true,
      paramLabel = "VERSION",
      description = "The version that the caller speaks.")
  private int protocol;

  @Override
  public void run() {
    if (protocol != Session.PROTOCOL) {
      throw NEWER_FORMAT.error(
          "This client speaks version %d of the session's protocol, and not %d. Upgrade it."
              .formatted(Session.PROTOCOL, protocol));
    }
    endWithParent();
    try {
      new Session(out()).serve(new BufferedReader(new InputStreamReader(System.in, UTF_8)));
    } catch (IOException e) {
      throw FILE_ACCESS.error("The session's input cannot be read.").because(e);
    }
  }

  /** The input does not end with the parent if a process that it forked still holds the pipe. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows an exit.
  private static void endWithParent() {
    ProcessHandle.current()
        .parent()
        .ifPresent(parent -> parent.onExit().thenRun(() -> System.exit(0)));
  }
}
