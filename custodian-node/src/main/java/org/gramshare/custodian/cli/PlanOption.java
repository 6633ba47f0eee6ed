package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.gramshare.shared.release.SignedPlan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that names an analyst's plan. */
final class PlanOption {
  @Option(
      names = "--plan",
      paramLabel = "FILE",
      description =
          "An analyst's signed plan, which says what to release. The spec maps the table to it.")
  private @Nullable Path file;

  Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  Optional<SignedPlan> read() {
    return file().map(SignedPlan::read);
  }
}
