package org.gramshare.custodian.cli;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.service.NodeServer;
import org.gramshare.custodian.service.Rehearsal;
import org.gramshare.shared.Warning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = "Serves releases over gRPC with mutual TLS, until it is stopped.",
    footer = "%nExample: gramshare-node serve --port 7443 --bind 0.0.0.0 --metrics-port 9464")
final class ServeCommand extends CustodianSubcommand {
  @Option(
      names = "--port",
      required = true,
      paramLabel = "PORT",
      description = "The port, or 0 for any free one.")
  private int port;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "The address (default: ${DEFAULT-VALUE}).")
  private String address = "127.0.0.1";

  @Option(
      names = "--metrics-port",
      paramLabel = "PORT",
      description = "Serve Prometheus metrics on this loopback port.")
  private @Nullable Integer metricsPort;

  @Option(
      names = "--no-warm-up",
      description =
          "Say that it listens a few seconds sooner, and let the first fetches be slower.")
  private boolean cold;

  /** Held here because the logging system forgets the level of a logger that nobody holds. */
  private final Logger transportLog = Logger.getLogger("io.grpc");

  /** The service puts them in its own log, when it starts. */
  @Override
  List<Warning> warnings(Custodian custodian) {
    return List.of();
  }

  @Override
  void run(Custodian custodian) {
    transportLog.setLevel(Level.OFF);
    CompletableFuture<Boolean> stopAsked = new CompletableFuture<>();
    CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    // The JVM ends with its hook, so the database is closed before that is let go.
    try (custodian;
        NodeServer server = NodeServer.start(custodian, address, port)) {

      if (metricsPort != null) {
        out().printf("Metrics at http://127.0.0.1:%d/metrics%n", server.serveMetrics(metricsPort));
      }
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    stopAsked.complete(true);
                    stopped.join();
                  }));
      if (!cold) {
        Rehearsal.run(custodian);
      }
      out()
          .printf(
              "Node %s is listening on %s:%d%n", custodian.card().name(), address, server.port());
      stopAsked.join();
    } finally {
      stopped.complete(true);
    }
  }
}
