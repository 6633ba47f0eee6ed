package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.consortium.CallFile;
import org.gramshare.custodian.consortium.Combining;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.release.Manifest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "combine",
    description =
        "As the lead, adds this site's table to the members' shares, and publishes the sum under the strictest policy.",
    footer =
        "%nExample: gramshare-node combine icu.csv --call stroke.call --share b.share c.share --fix")
final class CombineCommand extends CustodianSubcommand {
  @Option(
      names = "--call",
      required = true,
      paramLabel = "F.call",
      description = "The call that this node made.")
  private Path callFile;

  @Option(
      names = "--share",
      required = true,
      arity = "1..*",
      paramLabel = "F.share",
      description = "Every member's share.")
  private List<Path> shares = new ArrayList<>();

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      description = "The dataset (default: the plan's).")
  private @Nullable String name;

  @Mixin private OwnTableOptions table;

  @Override
  void run(Custodian custodian) {
    table.report().ifPresent(file -> WholeFile.checkOutput(file, List.of(callFile.toString())));
    CallFile call = CallFile.readOwn(callFile, custodian);
    Combining.Outcome outcome =
        Combining.run(
            custodian,
            table.request(call, Optional.ofNullable(name)),
            shares,
            new PublishPrinter(out(), this::note, this::warn, this::progress, table.fix));
    if (outcome instanceof Combining.Outcome.Published published) {
      Manifest manifest = published.manifest();
      out()
          .printf(
              "Published %s, version %d: the Gram matrix of %,d rows from %,d sites, and %,d synthetic rows.%n",
              manifest.dataset(),
              manifest.version(),
              manifest.moments().n(),
              call.call().roster().size(),
              manifest.sampleRows());
    } else if (outcome instanceof Combining.Outcome.PublishedBefore before) {
      out()
          .printf(
              "Call %s is already published, as version %d of %s. To combine it anew, withdraw that first.%n",
              call.call().shortId(), before.version(), before.dataset());
    } else {
      out().println("The policy allows the sum. This was a dry run, and nothing was published.");
    }
  }
}
