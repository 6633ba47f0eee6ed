package org.gramshare.shared.cli;

import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.function.Supplier;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.MessageJson;

/** Standard error: sentences for a person, or one JSON object a line for a program. */
record Messages(PrintWriter err, boolean json) {
  static final String JSON_OPTION = "--json-messages";

  /** The exit code of a failure that is not the user's to mend. */
  private static final int FAULT = 1;

  void note(String message) {
    print(() -> MessageJson.ofNote(message), message);
  }

  void trace(Exception failure) {
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    if (json) {
      note(trace.toString());
    } else {
      err.print(trace);
    }
  }

  void warn(Warning warning) {
    print(() -> MessageJson.of(warning), "Warning: " + warning.message());
  }

  /** Returns the exit code. */
  int fail(GramshareException failure) {
    print(() -> MessageJson.of(failure), "Error: " + failure.getMessage());
    return failure.kind().exitCode();
  }

  /** Returns the exit code. */
  int fault(String code, String message) {
    print(() -> MessageJson.ofError(code, message, Map.of(), FAULT), "Error: " + message);
    return FAULT;
  }

  /** The escapes that keep a terminal safe are JSON's own, so the line stays valid. */
  private void print(Supplier<JsonObject> object, String sentence) {
    err.println(json ? Escapes.terminal(object.get().toString()) : Escapes.terminalLines(sentence));
  }
}
