package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ./demo}, as a newcomer runs it. */
class DemoIT {
  @Test
  void runsTheMainJobAndStopsWhatItStarted(@TempDir Path folder) {
    Run run =
        Programs.run(Programs.with("TMPDIR", folder, Programs.command(Programs.inCheckout("demo"))))
            .ok();
    Matcher distance = Pattern.compile("naive [\\d.]+, Gramshare (\\d+\\.\\d+)").matcher(run.out());

    assertThat(distance.find()).isTrue();
    assertThat(Double.parseDouble(distance.group(1))).isLessThan(0.25);
    assertThat(run.out())
        .contains(
            "from-unit: months",
            "Model main was in the plan before any release was made",
            "Study demo verifies");
    assertThat(run.err()).doesNotContain("WARNING");
    assertThat(folder).isEmptyDirectory();
    assertThat(ProcessHandle.allProcesses().map(process -> process.info().commandLine().orElse("")))
        .noneMatch(line -> line.contains(folder.toString()));
  }
}
