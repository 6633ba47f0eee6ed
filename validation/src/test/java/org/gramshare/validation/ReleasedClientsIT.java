package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.validation.Failures.assertFails;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.validation.demo.Cohort;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each released client, as .ci/build-releases leaves it, against today's node. */
class ReleasedClientsIT {
  /** The tolerance of 'study verify', which is far below a printed digit. */
  private static final double TOLERANCE = 1e-6;

  private static final Set<String> PROSE = Set.of("warnings", "notes");

  private static final String STUDY =
      """
      version: 1
      study: trial
      sites:
        - {node: site-a, dataset: icu}
        - {node: site-b, dataset: icu, file: site-b.gsr}
      models:
        - {name: main, formula: sepsis ~ age + unit, family: binomial, draws: 100}
        - {name: linear, formula: heart_rate ~ lactate, family: gaussian}
      """;

  @TempDir Path folder;
  private Path launcher;
  private Researcher alice;

  static Stream<String> versions() throws IOException {
    return Files.readAllLines(Programs.inCheckout(".ci/releases")).stream()
        .filter(line -> line.matches("[0-9].*"))
        .map(line -> line.substring(0, line.indexOf(' ')));
  }

  private Run released(Object... arguments) {
    return Programs.run(
        Programs.with(
            "GRAMSHARE_HOME",
            alice.home(),
            Programs.with(
                "GRAMSHARE_CACHE",
                "off",
                Programs.command(
                    Stream.concat(Stream.of(launcher), Stream.of(arguments)).toArray()))));
  }

  @ParameterizedTest
  @MethodSource("versions")
  void getsTodaysNumbersOverGrpcAndFromAFile(String version) throws IOException {
    String releases = System.getenv("GRAMSHARE_TEST_RELEASES");
    assumeTrue(releases != null, "GRAMSHARE_TEST_RELEASES names no folder of built releases");
    launcher = Path.of(releases, version, "bin/gramshare");
    alice = new Researcher("alice", folder.resolve("alice"));
    released("init", "--name", "alice").ok();
    Ward serving = publishing("site-a", 1);
    Ward offline = publishing("site-b", 2);
    Path fetched = folder.resolve("site-a.gsr");
    Path exported = folder.resolve("site-b.gsr");
    Path study = Files.writeString(folder.resolve("sepsis.yaml"), STUDY);

    Path later = Files.writeString(folder.resolve("later.yaml"), STUDY);

    // The client must also follow a key that is newer than the card it pinned.
    released("trust", offline.hospital().card()).ok();
    offline.hospital().run("rotate-key").ok();
    List<String> icu = List.of("--dataset", "icu", "--study", Hospital.STUDY);
    offline.hospital().run("export", icu, "--analyst", "alice", "--out", exported).ok();
    try (Ward.Serving node = serving.serveUnannounced()) {
      released("trust", serving.hospital().card(), "--address", "127.0.0.1:" + node.server().port())
          .ok();
      assertThat(released("datasets").ok().out())
          .containsPattern("site-a +icu +1 +trial")
          .isEqualTo(alice.run("datasets").ok().out());
      released("fetch", "--node", "site-a", icu, "--out", fetched).ok();
      assertFails(
          released(
              "fetch",
              "--node",
              "site-a",
              "--dataset",
              "icu",
              "--study",
              "other",
              "--out",
              fetched),
          3,
          "no grant");
      released("study", "run", study).ok();
      alice.run("study", "run", later).ok();
    }

    assertThat(released("verify", fetched, exported).ok().out())
        .contains(releaseId(fetched), releaseId(exported));
    assertThat(released("describe", exported).ok().out())
        .contains("heart_rate", "surgical", String.valueOf(alice.verify(exported).moments().n()));
    assertSameFit(fetched, exported, "--family", "binomial", "--draws", 200);
    assertSameFit(fetched, exported, "--family", "poisson", "--variance", "analytic");
    released("study", "verify", study).ok();
    released("study", "verify", later).ok();
    assertThat(alice.run("study", "verify", study).ok().out())
        .contains("Model main: recomputed", "Model linear: recomputed");
  }

  @ParameterizedTest
  @MethodSource("versions")
  void refusesAPrivateRelease(String version) {
    String releases = System.getenv("GRAMSHARE_TEST_RELEASES");
    assumeTrue(releases != null, "GRAMSHARE_TEST_RELEASES names no folder of built releases");
    launcher = Path.of(releases, version, "bin/gramshare");
    alice = new Researcher("alice", folder.resolve("alice"));
    released("init", "--name", "alice").ok();
    Hospital site = Hospital.create(folder, "site-a");
    site.run(PrivateReleaseTest.publishing(folder, "icu", 1, 3_000, 4, "")).ok();
    Path file = site.handOver(alice, "icu");

    assertFails(released("verify", file), 4, "manifest");
    Run fit = released("fit", file, "--formula", "heart_rate ~ age", "--family", "gaussian");
    assertFails(fit, 4, "manifest");
    assertThat(fit.out()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("versions")
  void readsGroupsAsOneTableAndRefusesImputations(String version) throws IOException {
    String releases = System.getenv("GRAMSHARE_TEST_RELEASES");
    assumeTrue(releases != null, "GRAMSHARE_TEST_RELEASES names no folder of built releases");
    launcher = Path.of(releases, version, "bin/gramshare");
    alice = new Researcher("alice", folder.resolve("alice"));
    released("init", "--name", "alice").ok();
    Path stored = Programs.inCheckout("testdata/stored/clinical");
    released("trust", stored.resolve("north/card.json")).ok();
    released("trust", stored.resolve("west/card.json")).ok();

    assertFails(released("verify", stored.resolve("west.gsr")), 4, "manifest");
    Path grouped = stored.resolve("cohort-results/releases/cohort@north.gsr");
    assertThat(
            released("fit", grouped, "--formula", "died ~ age", "--family", "binomial").ok().out())
        .contains("n = 1,500");
  }

  private Ward publishing(String name, int seed) {
    Ward ward = new Ward(folder, Hospital.create(folder, name), alice);
    ward.publish("icu", seed, 900);
    ward.hospital().grant(alice, "icu");
    return ward;
  }

  private String releaseId(Path file) {
    return alice.verify(file).provenance().releaseId();
  }

  private void assertSameFit(Object... arguments) {
    List<String> model = List.of("--formula", Cohort.FORMULA, "--format", "json");
    JsonElement then =
        JsonParser.parseString(released("fit", List.of(arguments), model).ok().out());
    JsonElement now =
        JsonParser.parseString(alice.run("fit", List.of(arguments), model).ok().out());

    assertThat(then.getAsJsonObject().getAsJsonArray("coefficients")).hasSize(8);
    assertKept("fit", then, now);
  }

  /** Today's output may have more fields, and other prose. */
  private static void assertKept(String path, JsonElement then, JsonElement now) {
    assertThat(now).as(path).isNotNull();
    if (then.isJsonObject()) {
      then.getAsJsonObject().keySet().stream()
          .filter(key -> !PROSE.contains(key))
          .forEach(
              key ->
                  assertKept(
                      path + "." + key,
                      then.getAsJsonObject().get(key),
                      now.getAsJsonObject().get(key)));
    } else if (then.isJsonArray()) {
      assertThat(now.getAsJsonArray()).as(path).hasSameSizeAs(then.getAsJsonArray());
      for (int i = 0; i < then.getAsJsonArray().size(); i++) {
        assertKept(path + "[" + i + "]", then.getAsJsonArray().get(i), now.getAsJsonArray().get(i));
      }
    } else if (then.isJsonPrimitive() && then.getAsJsonPrimitive().isNumber()) {
      double value = then.getAsDouble();
      assertThat(now.getAsDouble())
          .as(path)
          .isCloseTo(value, within(TOLERANCE * Math.abs(value) + 1e-14));
    } else {
      assertThat(now).as(path).isEqualTo(then);
    }
  }
}
