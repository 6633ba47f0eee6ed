package org.gramshare.analyst.cli;

import java.nio.file.Path;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.report.ReleaseText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "describe",
    description = "Verifies a file, and shows its columns and how it was made.",
    footer = "%nExample: gramshare describe a.gsr")
final class DescribeCommand extends HomeSubcommand {
  @Parameters(paramLabel = "F.gsr", description = "The file.")
  private Path file;

  @Override
  void run(Analyst analyst) {
    out().print(ReleaseText.describe(analyst.verify(file)));
  }
}
