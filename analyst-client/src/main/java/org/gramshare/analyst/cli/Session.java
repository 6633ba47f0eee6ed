package org.gramshare.analyst.cli;

import static org.gramshare.shared.Reason.BAD_OPTION;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.cli.Launcher;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.shared.text.MessageJson;

/**
 * Runs one command after another for a program, which then pays only once for starting Java. Each
 * line in either direction is a JSON object; docs/protocol.md has the fields.
 */
final class Session {
  /** Fields may be added within a version. */
  static final int PROTOCOL = 1;

  private final PrintWriter replies;

  Session(PrintWriter replies) {
    this.replies = replies;
  }

  /**
   * Returns as soon as the input ends, even amid a command. That is how a caller interrupts, and
   * how the session ends with a caller that was killed.
   */
  void serve(BufferedReader requests) throws IOException {
    ExecutorService worker =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread thread = new Thread(task, "session");
              thread.setDaemon(true);
              // The caller would wait for ever for an answer.
              thread.setUncaughtExceptionHandler(
                  (unused, fault) -> {
                    reply(
                        MessageJson.ofError(
                            "unexpected", "unexpected failure (" + fault + ").", Map.of(), 1));
                    reply(done(1, "", JsonNull.INSTANCE));
                  });
              return thread;
            });
    JsonObject hello = Answer.texts("type", "hello", "version", Launcher.Version.number());
    hello.addProperty("protocol", PROTOCOL);
    reply(hello);
    try {
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        String request = line;
        worker.execute(() -> reply(answer(request)));
      }
    } finally {
      worker.shutdown();
    }
  }

  /** Runs a request. Its messages are sent as they come, and its last line is returned. */
  JsonObject answer(String line) {
    JsonObject request;
    List<String> arguments;
    try {
      request = JsonParser.parseString(line).getAsJsonObject();
      arguments = new ArrayList<>(JsonFile.strings(request, "arguments"));
    } catch (RuntimeException e) {
      return refuse("A request is a JSON object on one line, with a list of 'arguments'.");
    }
    if (arguments.isEmpty() || arguments.get(0).equals("session")) {
      return refuse("A request's first argument names a command, such as fit.");
    }
    arguments.add("--json-messages");
    StringWriter output = new StringWriter();
    JsonArray answers = new JsonArray();
    int status =
        AnalystCommand.launcher(answer -> answers.add(answer.json(request)))
            .run(new PrintWriter(output), replies, arguments.toArray(String[]::new));
    return done(status, output.toString(), answers.isEmpty() ? JsonNull.INSTANCE : answers.get(0));
  }

  private JsonObject refuse(String message) {
    GramshareException failure = BAD_OPTION.error(message);
    reply(MessageJson.of(failure));
    return done(failure.kind().exitCode(), "", JsonNull.INSTANCE);
  }

  private static JsonObject done(int status, String output, JsonElement result) {
    JsonObject json = Answer.texts("type", "done", "output", output);
    json.addProperty("exit_code", status);
    json.add("result", result);
    return json;
  }

  private void reply(JsonObject json) {
    replies.print(JsonFile.line(json));
    replies.flush();
  }
}
