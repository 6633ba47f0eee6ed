package org.gramshare.analyst.cli;

import static org.gramshare.shared.WarningReason.UNCHECKED_SIGNATURES;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.report.ConsortiumText;
import org.gramshare.analyst.report.ReleaseText;
import org.gramshare.analyst.verify.Provenance;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.signing.SignedNote;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description = "Checks a file's signatures, hashes and log proof, offline.",
    footer = "%nExample: gramshare verify a.gsr b.gsr")
final class VerifyCommand extends HomeSubcommand {
  @Parameters(arity = "1..*", paramLabel = "F.gsr", description = "The files.")
  private List<Path> files;

  @Override
  void run(Analyst analyst) {
    for (Path file : files) {
      Release release = analyst.verify(file);
      answer(Answer.of(release, file));
      Provenance provenance = release.provenance();
      out().print(file + " verifies.\n" + ReleaseText.lines(ReleaseText.provenance(provenance)));
      ReleaseText.privacy(release)
          .ifPresent(
              fact -> out().print(ReleaseText.lines(Map.of(fact.getKey(), fact.getValue()))));
      out().print(ConsortiumText.members(release, analyst.pinnedMembers(release)));
      List<String> signers = SignedNote.claimedSigners(provenance.receipt().checkpoint());
      if (signers.size() > 1) {
        warn(
            UNCHECKED_SIGNATURES
                .warning(
                    "The checkpoint in %s has signatures in the names of %s. Only the node's own was checked."
                        .formatted(file, String.join(", ", signers)))
                .with("file", file)
                .with("signers", signers));
      }
    }
  }
}
