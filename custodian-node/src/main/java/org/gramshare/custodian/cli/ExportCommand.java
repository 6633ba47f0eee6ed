package org.gramshare.custodian.cli;

import java.nio.file.Path;
import org.gramshare.custodian.node.Custodian;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description =
        "Writes a release for an analyst with no network. The checks and the log are those of a fetch.",
    footer =
        "%nExample: gramshare-node export --dataset icu --analyst alice --study s1 --out icu.gsr")
final class ExportCommand extends CustodianSubcommand {
  @Option(names = "--dataset", required = true, paramLabel = "NAME", description = "The dataset.")
  private String dataset;

  @Option(
      names = "--analyst",
      required = true,
      paramLabel = "NAME",
      description = "An analyst with a grant.")
  private String analyst;

  @Option(
      names = "--study",
      required = true,
      paramLabel = "STUDY",
      description = "The grant's study.")
  private String study;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "F.gsr",
      description = "The file to write.")
  private Path file;

  @Override
  void run(Custodian custodian) {
    custodian.deliveries(custodian.grants()).export(analyst, study, dataset, file);
    out().printf("Exported %s for %s to %s%n", dataset, analyst, file);
  }
}
