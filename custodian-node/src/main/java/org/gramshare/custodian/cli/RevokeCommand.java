package org.gramshare.custodian.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.shared.identity.AnalystCard;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "revoke",
    description = "Ends an analyst's grants, at once. Files already fetched stay with them.",
    footer = "%nExample: gramshare-node revoke --analyst alice --study s1")
final class RevokeCommand extends CustodianSubcommand {
  @Option(
      names = "--analyst",
      required = true,
      paramLabel = "NAME",
      description = "The analyst's name, or the path of their card.")
  private String analyst;

  @Option(names = "--study", paramLabel = "STUDY", description = "Only the grants for this study.")
  private @Nullable String study;

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      description = "Only the grants for this dataset.")
  private @Nullable String dataset;

  @Override
  void run(Custodian custodian) {
    String name =
        Files.isRegularFile(Path.of(analyst)) ? AnalystCard.read(Path.of(analyst)).name() : analyst;
    for (Grant grant :
        custodian.grants().revoke(name, Optional.ofNullable(study), Optional.ofNullable(dataset))) {
      out().printf("Revoked %s from %s for study %s.%n", grant.dataset(), name, grant.study());
    }
  }
}
