package org.gramshare.analyst.cli;

import static org.gramshare.shared.WarningReason.KEY_NOT_PINNED;

import java.util.List;
import org.gramshare.analyst.Analyst;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "distrust",
    description = "Stops accepting whatever a key has signed, old releases too.",
    footer = "%nExample: gramshare distrust SHA256:3q2+7w...")
final class DistrustCommand extends HomeSubcommand {
  @Parameters(
      paramLabel = "FINGERPRINT",
      description = "A signing key, or a card for all its keys, as 'verify' prints them.")
  private String fingerprint;

  @Override
  void run(Analyst analyst) {
    List<String> owners = analyst.distrust(fingerprint);
    if (owners.isEmpty()) {
      warn(
          KEY_NOT_PINNED
              .warning("No pinned node has that key. It will be refused if one ever does.")
              .with("key", fingerprint));
    }
    out()
        .println(
            "Distrusted "
                + fingerprint
                + (owners.isEmpty() ? "" : " of " + String.join(", ", owners)));
  }
}
