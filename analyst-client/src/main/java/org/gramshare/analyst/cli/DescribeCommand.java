package org.gramshare.analyst.cli;

import org.gramshare.analyst.Analyst;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import java.nio.file.Path;
import org.gramshare.analyst.report.ReleaseText;

@Command(name = "describe", description = "Verifies a file, and shows its columns and how it was made.", footer = "%nExample: gramshare describe a.gsr")
final class DescribeCommand extends HomeSubcommand {
  @Parameters(paramLabel = "F.gsr", description = "The file.")
  private Path file;

  @Override
  void run(Analyst analyst) {
    out().print(ReleaseText.describe(analyst.verify(file)));
  }
}
