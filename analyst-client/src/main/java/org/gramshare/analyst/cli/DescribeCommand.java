package org.gramshare.analyst.cli;

import java.nio.file.Path;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.report.ReleaseText;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.release.SignedPlan;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "describe",
    description = "Verifies a release, and shows its columns and how it was made; or shows a plan.",
    footer = "%nExample: gramshare describe a.gsr")
final class DescribeCommand extends HomeSubcommand {
  @Parameters(paramLabel = "F.gsr|F.plan", description = "The file.")
  private Path file;

  @Override
  void run(Analyst analyst) {
    if (SignedPlan.isPlan(file)) {
      PlanText.lines(SignedPlan.read(file)).forEach(out()::println);
      return;
    }
    out().print(ReleaseText.describe(analyst.verify(file)));
  }
}
