package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.gramshare.custodian.consortium.CallFile;
import org.gramshare.custodian.consortium.CallRequest;
import org.gramshare.custodian.publish.PublishRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options for a site's own part in a sum. */
final class OwnTableOptions {
  @Mixin private SourceOptions source;

  @Option(
      names = "--also-alone",
      description =
          "Keep the right to release these rows from this site alone too. The sum must then be large enough without them.")
  private boolean alsoAlone;

  @Option(
      names = "--dry-run",
      description = "Show what would be learnt, and by whom, and store nothing.")
  private boolean dryRun;

  @Option(
      names = "--fix",
      description = "Apply the remedies, and print them. Try it with --dry-run first.")
  boolean fix;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write the steward's report, which is internal.")
  private @Nullable Path report;

  Optional<Path> report() {
    return Optional.ofNullable(report);
  }

  CallRequest request(CallFile call, Optional<String> dataset) {
    return new CallRequest(
        call,
        new PublishRequest(
            dataset,
            source.location,
            Optional.of(call.plan()),
            source.specFile(),
            source.overrides(),
            new PublishRequest.Sample.BuiltIn(),
            dryRun ? PublishRequest.Mode.DRY_RUN : PublishRequest.Mode.PUBLISH,
            fix,
            report()),
        alsoAlone);
  }
}
