package org.gramshare.custodian.cli;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.release.SignedPlan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "grant",
    description = "Lets an analyst fetch a dataset for a study.",
    footer = {
      "%nExamples:",
      "  gramshare-node grant --analyst alice.json --study s1 --dataset icu --expires 2027-12-31",
      "  gramshare-node grant --plan stroke.plan"
    })
final class GrantCommand extends CustodianSubcommand {
  @Option(names = "--analyst", paramLabel = "CARD", description = "The analyst's card.json.")
  private @Nullable Path analyst;

  @Option(names = "--study", paramLabel = "STUDY", description = "The study's name.")
  private @Nullable String study;

  @Option(names = "--dataset", paramLabel = "NAME", description = "A published dataset.")
  private @Nullable String dataset;

  @Option(
      names = "--plan",
      paramLabel = "FILE",
      description =
          "A plan, in place of those three: it grants its analyst what was published under it.")
  private @Nullable Path plan;

  @Option(
      names = "--expires",
      paramLabel = "DATE",
      converter = Day.class,
      description = "The last day (UTC), as 2027-12-31.")
  private @Nullable LocalDate expires;

  @Override
  void run(Custodian custodian) {
    Optional<LocalDate> lastDay = Optional.ofNullable(expires);
    if (plan != null && analyst == null && study == null && dataset == null) {
      SignedPlan signed = SignedPlan.read(plan);
      print(custodian.grants().grant(signed, lastDay), signed.plan().analyst());
    } else if (plan == null && analyst != null && study != null && dataset != null) {
      AnalystCard card = AnalystCard.read(analyst);
      print(List.of(custodian.grants().grant(card, study, dataset, lastDay)), card);
    } else {
      throw BAD_OPTION.error("Give either --plan, or all of --analyst, --study and --dataset.");
    }
  }

  private void print(List<Grant> grants, AnalystCard card) {
    grants.forEach(
        grant ->
            out()
                .printf(
                    "Granted %s to %s for study %s, %s.%n",
                    grant.dataset(),
                    grant.analyst(),
                    grant.study(),
                    grant.lastDay().map(day -> "through " + day).orElse("with no expiry")));
    out().println("Check this fingerprint with " + card.name() + ": " + card.fingerprint());
  }
}
