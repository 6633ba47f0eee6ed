package org.gramshare.custodian.cli;

import static org.gramshare.shared.Reason.WOULD_OVERWRITE;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.custodian.consortium.CallFile;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.SignedPlan;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "convene",
    description = "Calls a consortium, with this node as its lead: signs the plan and the roster.",
    footer =
        "%nExample: gramshare-node convene --plan stroke.plan --member b.json c.json --out stroke.call")
final class ConveneCommand extends CustodianSubcommand {
  @Option(
      names = "--plan",
      required = true,
      paramLabel = "FILE",
      description = "The analyst's signed plan. Every number needs its bounds.")
  private Path plan;

  @Option(
      names = "--member",
      required = true,
      arity = "1..*",
      paramLabel = "CARD",
      description = "Each other site's card.json. At least two.")
  private List<Path> members = new ArrayList<>();

  @Option(
      names = "--refusal",
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "A member's refusal of an earlier call, which lets those who answered that one answer this.")
  private List<Path> refusals = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "F.call",
      description = "The file to send to every member.")
  private Path file;

  @Override
  void run(Custodian custodian) {
    WholeFile.checkOutput(
        file,
        Stream.of(List.of(plan), members, refusals)
            .flatMap(List::stream)
            .map(Path::toString)
            .toList());
    if (Files.exists(file)) {
      throw WOULD_OVERWRITE
          .error(file + " exists, and shares may answer it. Choose another --out.")
          .with("file", file);
    }
    CallFile made =
        CallFile.convene(
            custodian,
            SignedPlan.read(plan),
            members.stream().map(NodeCard::read).toList(),
            refusals,
            file);
    out().print(PublishPrinter.roster(made.call()));
    out()
        .printf(
            "Wrote call %s to %s. Send it to each member, with %s.%n",
            made.call().shortId(), file, new NodeHome(home).card());
  }
}
