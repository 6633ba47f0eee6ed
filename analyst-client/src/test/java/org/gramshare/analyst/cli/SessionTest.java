package org.gramshare.analyst.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.gramshare.shared.text.JsonFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SessionTest {
  private final StringWriter messages = new StringWriter();
  private final Session session = new Session(new PrintWriter(messages));

  private JsonObject run(String... arguments) {
    JsonObject request = new JsonObject();
    request.add("arguments", JsonFile.array(List.of(arguments)));
    return session.answer(request.toString());
  }

  @Test
  void answersWithWhatACommandPrintsAndFinds(@TempDir Path folder) {
    JsonObject reply = run("init", "--name=alice", "--home=" + folder.resolve("alice"));

    assertThat(reply.get("exit_code").getAsInt()).isZero();
    assertThat(reply.get("output").getAsString())
        .contains(reply.getAsJsonObject("result").get("fingerprint").getAsString());
    assertThat(messages.toString()).isEmpty();
  }

  @Test
  void sendsAnErrorWithItsReason(@TempDir Path folder) {
    JsonObject reply = run("verify", "a.gsr", "--home=" + folder);

    assertThat(reply.get("exit_code").getAsInt()).isEqualTo(2);
    assertThat(
            JsonParser.parseString(messages.toString())
                .getAsJsonObject()
                .get("reason")
                .getAsString())
        .isEqualTo("not-a-home");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "fit", "[]", "{}", "{\"arguments\": []}", "{\"arguments\": [\"session\"]}"})
  void refusesWhatIsNoRequest(String line) {
    assertThat(session.answer(line).get("exit_code").getAsInt()).isEqualTo(2);
    assertThat(messages.toString()).contains("bad-option", "A request");
  }

  @Test
  void refusesAnotherProtocol() {
    assertThat(
            AnalystCommand.launcher()
                .run(
                    new PrintWriter(new StringWriter()),
                    new PrintWriter(messages),
                    "session",
                    "--protocol=2"))
        .isEqualTo(2);
    assertThat(messages.toString()).contains("speaks version 1");
  }
}
