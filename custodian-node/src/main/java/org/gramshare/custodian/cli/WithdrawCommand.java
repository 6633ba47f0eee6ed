package org.gramshare.custodian.cli;

import org.gramshare.custodian.node.Custodian;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "withdraw",
    description = "Stops serving a dataset, until a new version is published.",
    footer = "%nExample: gramshare-node withdraw --dataset icu")
final class WithdrawCommand extends CustodianSubcommand {
  @Option(names = "--dataset", required = true, paramLabel = "NAME", description = "The dataset.")
  private String dataset;

  @Override
  void run(Custodian custodian) {
    out()
        .printf(
            "Withdrew %s, version %d. Files already fetched stay with their analysts.%n",
            dataset, custodian.withdraw(dataset));
  }
}
