package org.gramshare.validation;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Unpacks both archives outside the checkout, and runs every {@code sh} block of the guides in
 * them.
 */
class GuidesIT {
  static List<String> blocks(String page) throws IOException {
    return Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(Programs.inCheckout("docs/" + page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  @Test
  void theArchivesAloneRunTheGuides(@TempDir Path temporary) throws IOException {
    Path folder = Files.createDirectory(temporary.resolve("a folder"));
    for (String module : List.of("custodian-node", "analyst-client")) {
      try (DirectoryStream<Path> archives =
          Files.newDirectoryStream(Programs.inCheckout(module + "/target"), "*.tar.gz")) {
        for (Path archive : archives) {
          Files.copy(archive, folder.resolve(archive.getFileName()));
        }
      }
    }
    List<String> analyst = blocks("analyst.md");
    // The analyst's first block makes the card that the steward needs.
    String script =
        Stream.of(
                analyst.subList(0, 1),
                blocks("steward.md"),
                analyst.subList(1, analyst.size()),
                blocks("operations.md"))
            .flatMap(List::stream)
            .collect(joining("", "set -eu\n", ""))
            .replaceFirst(
                "(?m)^gramshare-node serve .*",
                Matcher.quoteReplacement(
                    "mkfifo ready; gramshare-node serve --port 0 >ready & trap \"kill $!; wait\" EXIT; read -r listening <ready"))
            .replace("127.0.0.1:7443", "\"${listening##* }\"");
    ProcessBuilder shell = Programs.command("bash", "-c", script).directory(folder.toFile());
    shell
        .environment()
        .putAll(
            Map.of(
                "GRAMSHARE_HOME",
                folder + "/analyst",
                "GRAMSHARE_NODE_HOME",
                folder + "/node",
                "GRAMSHARE_CACHE",
                "off"));

    Run run = Programs.run(shell).ok();

    assertThat(run.out())
        .contains(
            "Gramshare 0.",
            "Odds ratio",
            "Study mortality verifies",
            "The log of site-a verifies",
            "Withdrew icu");
    assertThat(run.err()).doesNotContain("WARNING", "Exception");
    assertThat(folder.resolve("fit.html")).isNotEmptyFile();
  }
}
