package org.gramshare.validation;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Both reports in a browser, with 60 coefficients, long names, and a level that looks like markup.
 */
class ReportsIT {
  private static final String MARKUP = "<b>x</b>";

  @TempDir static Path folder;
  private static Researcher alice;
  private static Run fit;

  private static List<String> table(int seed) {
    Random random = new Random(seed);
    List<String> lines =
        new ArrayList<>(
            List.of(
                IntStream.range(0, 55)
                    .mapToObj(
                        j ->
                            j % 9 == 0
                                ? "first_recorded_mean_arterial_pressure_within_24_hours_of_admission_"
                                    + j
                                : "lab" + j)
                    .collect(joining(",", "", ",ward,=1+1,died"))));
    for (int i = 0; i < 2_000; i++) {
      lines.add(
          random.doubles(55).mapToObj(value -> Numbers.fixed(value * 100, 1)).collect(joining(","))
              + ","
              + List.of("!first", MARKUP, "bell\u0007 & \u202eco").get(random.nextInt(3))
              + ","
              + random.nextInt(50)
              + ","
              + random.nextInt(2));
    }
    return lines;
  }

  @BeforeAll
  static void write() throws IOException {
    alice = Researcher.create(folder, "alice");
    List<Path> releases = new ArrayList<>();
    for (String name : List.of("north", "university-teaching-hospital-of-the-southern-region")) {
      // The table is too wide for max-gram-auc. Without that key it passes, with a warning to show.
      Hospital hospital = Hospital.create(folder, name).policy();
      hospital
          .run(
              "publish",
              Files.write(folder.resolve("table.csv"), table(name.length())),
              "--dataset",
              "icu",
              "--outcome",
              "died",
              "--report",
              folder.resolve("steward.html"))
          .ok();
      releases.add(hospital.handOver(alice, "icu"));
    }
    fit =
        alice
            .run(
                "fit",
                releases,
                "--formula",
                "died ~ .",
                "--family",
                "binomial",
                "--variance",
                "analytic",
                "--report",
                folder.resolve("analyst.html"),
                "--plot",
                folder.resolve("plot.svg"))
            .ok();
    for (String report : List.of("analyst.html", "steward.html")) {
      Files.copy(
          folder.resolve(report),
          Programs.inCheckout("validation/target/" + report),
          StandardCopyOption.REPLACE_EXISTING);
    }
  }

  @ParameterizedTest
  @CsvSource({"analyst.html, 1100", "analyst.html, 700", "steward.html, 1100", "steward.html, 700"})
  void nothingOverlapsOrIsCutOffAndNamesStayText(String report, int width) throws IOException {
    Optional<String> browser =
        Stream.of("chromium", "chromium-browser", "google-chrome")
            .filter(name -> Programs.run(name, "--version").status() == 0)
            .findFirst();
    assumeTrue(browser.isPresent(), "Chromium is not on the path");
    String html = Files.readString(folder.resolve(report));
    assertThat(html)
        .contains("default-src 'none'")
        .doesNotContain("<script", "http://", "https://");
    Path page =
        Files.writeString(
            folder.resolve("probe.html"),
            html.replaceFirst("<meta http-equiv[^>]*>", "")
                + "<script>"
                + Files.readString(Programs.inCheckout("validation/src/test/resources/layout.js"))
                + "</script>");

    String dom =
        Programs.run(
                browser.get(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "root".equals(System.getProperty("user.name"))
                    ? List.of("--no-sandbox")
                    : List.of(),
                "--user-data-dir=" + Files.createTempDirectory(folder, "profile"),
                "--window-size=" + width + ",900",
                "--dump-dom",
                page.toUri())
            .ok()
            .out();

    assertThat(dom.substring(dom.indexOf("<body>"))).startsWith("<body>Faults: none<");
  }

  @Test
  void namesStayTextInSvgTheTerminalAndCsv() throws Exception {
    assertThat(
            DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("plot.svg").toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("ward" + MARKUP);
    assertThat(fit.out()).contains("wardbell\\u0007 & \\u202eco").doesNotContain("\u0007");
    alice.run("export", folder.resolve("north-icu.gsr"), "--dir", folder.resolve("plain")).ok();
    assertThat(folder.resolve("plain/gram.csv")).content().contains("\n'=1+1,");
  }
}
