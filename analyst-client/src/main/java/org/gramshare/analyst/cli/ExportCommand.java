package org.gramshare.analyst.cli;

import java.nio.file.Path;
import java.util.List;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.report.PlainFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Verifies a file, and writes sample.csv, gram.csv and schema.json.",
    footer = "%nExample: gramshare export a.gsr --dir site-a")
final class ExportCommand extends HomeSubcommand {
  @Parameters(paramLabel = "F.gsr", description = "The file.")
  private Path file;

  @Option(
      names = "--dir",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty folder.")
  private Path folder;

  @Override
  void run(Analyst analyst) {

    List<String> written = PlainFiles.export(analyst.verify(file), folder);
    out().println("Wrote " + String.join(", ", written) + " and schema.json to " + folder);
  }
}
