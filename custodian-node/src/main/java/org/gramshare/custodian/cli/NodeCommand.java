package org.gramshare.custodian.cli;

import java.util.List;
import java.util.Properties;
import org.gramshare.shared.cli.Launcher;
import org.gramshare.shared.text.SystemText;
import picocli.CommandLine.Command;

/** {@code gramshare-node}. */
@Command(
    name = "gramshare-node",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Releases a signed Gram matrix and a synthetic sample, under a privacy policy.",
    footerHeading = "%nExample:%n",
    footer = {
      "  gramshare-node init --name site-a",
      "  gramshare-node publish icu.csv --dataset icu --outcome sepsis",
      "  gramshare-node grant --analyst alice.json --study sepsis-2027 --dataset icu",
      "  gramshare-node serve --port 7443",
      "",
      "Exit codes: 2 bad input, 3 refused by the policy or no grant, 4 verification failed."
    })
public final class NodeCommand {
  private static final String LOG_SETTINGS = "logback.configurationFile";
  private static final List<String> NAMES =
      List.of(
          "init",
          "inspect",
          "publish",
          "card",
          "convene",
          "contribute",
          "refuse",
          "combine",
          "grant",
          "serve",
          "export",
          "list",
          "revoke",
          "withdraw",
          "rotate-key",
          "backup",
          "audit");

  private NodeCommand() {}

  /** The command line, ready to run. */
  public static Launcher launcher() {
    return new Launcher(new NodeCommand(), NAMES, NodeCommand::subcommand);
  }

  /** Runs, and exits. */
  public static void main(String[] args) {
    Properties properties = System.getProperties();
    if (List.of(args).contains("serve")
        || properties.containsKey(LOG_SETTINGS)
        || SystemText.variable("GRAMSHARE_PLUGINS").isPresent()) {
      properties.putIfAbsent(LOG_SETTINGS, "org/gramshare/custodian/logback.xml");
    } else {
      // Only the service and plugins log, but SQLite's driver would start Logback, which is slow.
      properties.putIfAbsent("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
      properties.putIfAbsent("slf4j.internal.verbosity", "WARN");
    }
    launcher().runAndExit(args);
  }

  private static Object subcommand(String name) {
    return switch (name) {
      case "init" -> new InitCommand();
      case "inspect" -> new InspectCommand();
      case "publish" -> new PublishCommand();
      case "card" -> new CardCommand();
      case "convene" -> new ConveneCommand();
      case "contribute" -> new ContributeCommand();
      case "refuse" -> new RefuseCommand();
      case "combine" -> new CombineCommand();
      case "grant" -> new GrantCommand();
      case "serve" -> new ServeCommand();
      case "export" -> new ExportCommand();
      case "list" -> new ListCommand();
      case "revoke" -> new RevokeCommand();
      case "withdraw" -> new WithdrawCommand();
      case "rotate-key" -> new RotateKeyCommand();
      case "backup" -> new BackupCommand();
      case "audit" -> new AuditCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }
}
