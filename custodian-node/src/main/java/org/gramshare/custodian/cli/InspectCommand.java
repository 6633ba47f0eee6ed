package org.gramshare.custodian.cli;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.WOULD_OVERWRITE;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.gramshare.custodian.consortium.CallFile;
import org.gramshare.custodian.table.Inspection;
import org.gramshare.custodian.table.PlanInspection;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.release.SignedPlan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "inspect",
    description = "Reads a table, and prints a spec to edit. Its comments say what was read.",
    footer = {
      "%nExamples:",
      "  gramshare-node inspect icu.xlsx --out icu.yaml",
      "  gramshare-node inspect icu.sav --plan stroke.plan --out icu.yaml"
    })
final class InspectCommand extends NodeSubcommand {
  @Mixin private SourceOptions source;
  @Mixin private PlanOption planOption;

  @Option(
      names = "--call",
      paramLabel = "F.call",
      description = "A consortium's call, to map the table to the plan in it.")
  private @Nullable Path call;

  @Option(names = "--out", paramLabel = "FILE", description = "Write the spec to this new file.")
  private @Nullable Path file;

  @Override
  public void run() {
    if (file != null && Files.exists(file)) {
      throw WOULD_OVERWRITE
          .error(file + " exists, and may hold your edits. Choose another --out.")
          .with("file", file);
    }
    if (call != null && planOption.file().isPresent()) {
      throw BAD_OPTION.error("A call holds its plan, so give either --call or --plan.");
    }
    Optional<SignedPlan> plan =
        Optional.ofNullable(call).map(CallFile::planIn).or(planOption::read);
    String yaml =
        plan.map(this::mapping)
            .orElseGet(
                () ->
                    Inspection.propose(
                        source.location, source.spec(), SourceOptions.counting(this::progress)));
    progress("");
    if (file == null) {
      out().print(yaml);
    } else {
      WholeFile.writePrivate(file, yaml);
      out()
          .println(
              "Wrote %s. Edit it, then run '%s--spec %1$s --dry-run'."
                  .formatted(
                      file,
                      call != null
                          ? "contribute --call " + call + " "
                          : "publish "
                              + planOption.file().map(own -> "--plan " + own + " ").orElse("")));
    }
  }

  private String mapping(SignedPlan plan) {
    PlanText.lines(plan).forEach(this::note);
    PlanInspection.Mapping mapping =
        PlanInspection.propose(
            source.location, source.spec(), plan, SourceOptions.counting(this::progress));
    progress("");
    note(
        mapping.unmatched().isEmpty()
            ? "\nEvery column and level is matched. Read each 'check' in the spec."
            : "\nUnmatched:");
    mapping.unmatched().forEach(sentence -> note("  " + sentence));
    return mapping.yaml();
  }
}
