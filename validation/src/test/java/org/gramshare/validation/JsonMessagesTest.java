package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.WarningReason;
import org.gramshare.validation.demo.Cohort;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a program sees of errors and warnings. */
class JsonMessagesTest {
  private static final Path STORED = Programs.inCheckout("testdata/stored/0.1-faults");

  @TempDir static Path folder;
  private static Researcher alice;

  @BeforeAll
  static void trustTheSite() {
    alice = Researcher.create(folder, "alice");
    alice.run("trust", STORED.resolve("kids-results/cards/site-a.json")).ok();
  }

  private static Run fit(String formula, Object... options) {
    return alice.run(
        "fit",
        STORED.resolve("checked-a.gsr"),
        "--formula",
        formula,
        "--family",
        "binomial",
        "--variance",
        "analytic",
        "--json-messages",
        List.of(options));
  }

  private static List<JsonObject> messages(Run run) {
    return run.err().lines().map(line -> JsonParser.parseString(line).getAsJsonObject()).toList();
  }

  private static JsonObject assertError(Run run, int status, String reason) {
    JsonObject error = messages(run).get(messages(run).size() - 1);
    assertThat(run.status()).isEqualTo(status);
    assertThat(error.get("type").getAsString()).isEqualTo("error");
    assertThat(error.get("reason").getAsString()).isEqualTo(reason);
    assertThat(error.get("exit_code").getAsInt()).isEqualTo(status);
    return error.getAsJsonObject("fields");
  }

  @Test
  void aWarningIsTheSameInTheResultAndOnStandardError() {
    Run run = fit("died ~ age", "--format", "json").ok();
    JsonObject result = JsonParser.parseString(run.out()).getAsJsonObject();
    JsonObject warning = result.getAsJsonArray("warning_details").get(0).getAsJsonObject();

    assertThat(warning.get("reason").getAsString()).isEqualTo("guessed-event");
    assertThat(warning.get("fields"))
        .isEqualTo(JsonParser.parseString("{column: died, event: Unchecked}"));
    assertThat(warning.get("message")).isEqualTo(result.getAsJsonArray("warnings").get(0));
    assertThat(messages(run)).contains(warning);
  }

  @Test
  void anErrorKeepsItsOddNameAndCannotMoveTheCursor() {
    Run run = fit("died ~ `a\u009bb`");

    assertThat(assertError(run, 2, "unknown-column").get("column").getAsString())
        .isEqualTo("a\u009bb");
    assertThat(run.err()).doesNotContain("\u009b");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void aMistakeInTheOptionsIsJsonToo() {
    assertThat(assertError(fit("died ~ age", "--drawz"), 2, "bad-option").isEmpty()).isTrue();
  }

  @Test
  void theOptionMayComeFirstAndHoldsAStackTraceToo() {
    Run run = alice.run("--json-messages", "verify", folder.resolve("none.gsr"), "--debug");

    assertError(run, 2, "file-access");
    assertThat(messages(run).get(0).get("message").getAsString()).contains("\tat org.gramshare");
  }

  @Test
  void aReasonSurvivesTheCallersThatRestateIt() {
    Path file = STORED.resolve("merged-b.gsr");
    JsonObject fields =
        assertError(alice.run("verify", file, "--json-messages"), 4, "node-not-pinned");

    assertThat(fields.get("node").getAsString()).isEqualTo("site-b");
    assertThat(fields.get("file").getAsString()).isEqualTo(file.toString());
  }

  @Test
  void aRefusalNamesItsRules() {
    Run run =
        Hospital.create(folder, "small")
            .run(
                "publish",
                Cohort.write(folder.resolve("few.csv"), 1, 60),
                "--dataset",
                "icu",
                "--json-messages");

    assertThat(assertError(run, 3, "policy-refusal").getAsJsonArray("rules"))
        .contains(new JsonPrimitive("min-rows"));
  }

  /** So a code cannot be renamed, or change its exit code, without the manual saying so. */
  @Test
  void theManualListsEveryCode() throws IOException {
    List<String> rows = Files.readAllLines(Programs.inCheckout("docs/messages.md"));
    for (GramshareException.Kind kind : GramshareException.Kind.values()) {
      assertThat(codesIn(rows, "| " + kind.exitCode() + " |"))
          .containsExactlyInAnyOrderElementsOf(
              Stream.of(Reason.values())
                  .filter(reason -> reason.kind() == kind)
                  .map(Reason::code)
                  .toList());
    }
    assertThat(codesIn(rows, "| 0 |"))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(WarningReason.values()).map(WarningReason::code).toList());
  }

  private static List<String> codesIn(List<String> rows, String start) {
    return rows.stream()
        .filter(row -> row.startsWith(start))
        .flatMap(row -> Pattern.compile("`([a-z-]+)`").matcher(row).results())
        .map(found -> found.group(1))
        .toList();
  }
}
