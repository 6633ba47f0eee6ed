package org.gramshare.plugins.adsgan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.RealRows;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built jars, under the real launcher. */
class PublishIT {
  private static final Path LIB = Programs.inCheckout("plugins/ads-gan/target/lib");
  private static final Rows REAL = Tables.patients(1_000, 1);

  @TempDir private Path folder;

  /** The node takes no seed, so the limit is some ten times a balanced fit's usual distance. */
  @Test
  void aBalancedSampleMeetsThePolicyAndGivesTheRealFit() throws IOException {
    Hospital hospital = Hospital.create(folder, "site");

    Run published = Programs.run(publish(hospital, LIB)).ok();

    assertThat(published.err().lines().filter(line -> line.startsWith("Training")))
        .containsExactly("Training ads-gan on 1,000 rows.", "Training ads-gan on 500 rows.");
    assertThat(published.err()).doesNotContain("WARNING");
    Researcher alice = Researcher.create(folder, "alice");
    Release release = alice.verify(hospital.handOver(alice, "icu"));
    assertThat(release.disclosure().generator()).isEqualTo("plugin ads-gan, balanced");
    Glm model =
        Glm.of("died ~ age + visits + ward", Family.binomial()).variance(Glm.Variance.ANALYTIC);
    Fit real =
        model.fitSubsample(List.of(new SiteData("site", Moments.of(released()), released())));
    assertThat(RealRows.distance(model.fit(release), real)).isLessThan(0.25);
  }

  @Test
  void theFolderHasNoneOfTheNodesJarsAndOnePlatformsLibraries() throws IOException {
    assertThat(jars())
        .allMatch(name -> name.matches("(gramshare-ads-gan|javacpp|openblas|pytorch)-.*"))
        .hasSize(7);
  }

  @Test
  void anotherPlatformsJarsAreNamedAsTheCause() throws IOException {
    assertFails(publish(only("(?!pytorch-.*[a-z].*\\.jar).*")), "no PyTorch for this platform");
  }

  @Test
  void missingJarsAreNamedAsTheCause() throws IOException {
    assertFails(publish(only("gramshare-.*")), "lacks some of its jars");
  }

  @Test
  void librariesThatCannotBeUnpackedAreNamedAsTheCause() throws IOException {
    Path cache = Files.createDirectory(folder.resolve("cache"));
    for (String jar : jars()) {
      Files.createFile(cache.resolve(jar)); // Where JavaCPP needs a folder.
    }

    assertFails(
        Programs.with("JAVA_OPTS", "-Dorg.bytedeco.javacpp.cachedir=" + cache, publish(LIB)),
        "cannot be unpacked into " + cache);
  }

  private static void assertFails(ProcessBuilder command, String cause) {
    Run run = Programs.run(command);
    assertThat(run.err()).contains(cause).doesNotContain("\tat ");
    assertThat(run.status()).isEqualTo(2);
  }

  /** Four of the columns, with only the two wards that are large enough for the policy. */
  private static Rows released() {
    double[] ward = Arrays.stream(REAL.column(Tables.WARD)).map(level -> level % 2).toArray();
    return Rows.of(
        new Schema(
            List.of(
                REAL.schema().column(Tables.AGE),
                REAL.schema().column(Tables.VISITS),
                Column.factor("ward", List.of("general", "geriatric")),
                REAL.schema().column(Tables.DIED))),
        new double[][] {
          REAL.column(Tables.AGE), REAL.column(Tables.VISITS), ward, REAL.column(Tables.DIED)
        });
  }

  private ProcessBuilder publish(Path plugins) throws IOException {
    return publish(Hospital.create(folder, "site"), plugins);
  }

  private ProcessBuilder publish(Hospital hospital, Path plugins) throws IOException {
    Rows rows = released();
    List<String> lines = new ArrayList<>(List.of("age,visits,ward,died"));
    for (int i = 0; i < rows.count(); i++) {
      String ward = rows.schema().column(2).levels().get((int) rows.value(i, 2));
      lines.add(rows.value(i, 0) + "," + rows.value(i, 1) + "," + ward + "," + rows.value(i, 3));
    }
    Path table = Files.write(folder.resolve("icu.csv"), lines);
    return Programs.with(
        "GRAMSHARE_PLUGINS",
        plugins,
        hospital.command(
            "publish", table, "--dataset", "icu", "--outcome", "died", "--generator", "ads-gan"));
  }

  /** A folder with the jars whose names match. */
  private Path only(String pattern) throws IOException {
    Path some = Files.createDirectory(folder.resolve("some"));
    for (String jar : jars()) {
      if (jar.matches(pattern)) {
        Files.copy(LIB.resolve(jar), some.resolve(jar));
      }
    }
    return some;
  }

  private static List<String> jars() throws IOException {
    try (Stream<Path> files = Files.list(LIB)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
