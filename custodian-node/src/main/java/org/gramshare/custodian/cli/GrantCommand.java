package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Optional;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.identity.AnalystCard;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "grant",
    description = "Lets an analyst fetch a dataset for a study.",
    footer =
        "%nExample: gramshare-node grant --analyst alice.json --study s1 --dataset icu --expires 2027-12-31")
final class GrantCommand extends CustodianSubcommand {
  @Option(
      names = "--analyst",
      required = true,
      paramLabel = "CARD",
      description = "The analyst's card.json.")
  private Path analyst;

  @Option(
      names = "--study",
      required = true,
      paramLabel = "STUDY",
      description = "The study's name.")
  private String study;

  @Option(
      names = "--dataset",
      required = true,
      paramLabel = "NAME",
      description = "A published dataset.")
  private String dataset;

  @Option(
      names = "--expires",
      paramLabel = "DATE",
      converter = Day.class,
      description = "The last day (UTC), as 2027-12-31.")
  private @Nullable LocalDate expires;

  @Override
  void run(Custodian custodian) {
    AnalystCard card = AnalystCard.read(analyst);
    custodian.grants().grant(card, study, dataset, Optional.ofNullable(expires));
    out()
        .printf(
            "Granted %s to %s for study %s, %s.%n",
            dataset, card.name(), study, expires == null ? "with no expiry" : "through " + expires);
    out().println("Check this fingerprint with " + card.name() + ": " + card.fingerprint());
  }
}
