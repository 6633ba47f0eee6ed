package org.gramshare.validation.harness;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.gramshare.shared.cli.Launcher;

/** What a command did. */
public record Run(int status, String out, String err) {
  /** Runs one of the product's command lines in this JVM. */
  static Run of(Launcher launcher, Path home, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Stream.concat(Programs.words(arguments).stream(), Stream.of("--home", home.toString()))
            .toArray(String[]::new);
    int status = launcher.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Run(status, out.toString(), err.toString());
  }

  /** This run, which must have succeeded. */
  public Run ok() {
    if (status != 0) {
      throw new IllegalStateException("Exit " + status + "\n" + out + err);
    }
    return this;
  }
}
