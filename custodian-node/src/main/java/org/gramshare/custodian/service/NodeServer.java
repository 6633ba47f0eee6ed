package org.gramshare.custodian.service;

import static org.gramshare.shared.Reason.CANNOT_LISTEN;

import com.sun.net.httpserver.HttpServer;
import io.micronaut.context.ApplicationContext;
import io.micronaut.grpc.server.GrpcEmbeddedServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The module as a server of its own. */
public final class NodeServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(NodeServer.class);

  /** Lets fetches finish, within the 90 seconds that systemd waits before it kills a service. */
  private static final int DRAIN_SECONDS = 30;

  private final ApplicationContext context;
  private final GrpcEmbeddedServer server;
  private @Nullable HttpServer metrics;

  private NodeServer(ApplicationContext context, GrpcEmbeddedServer server) {
    this.context = context;
    this.server = server;
  }

  /**
   * Starts serving. Port 0 takes any free port.
   *
   * @throws GramshareException if the port is taken, the log or the policy is damaged, or a key
   *     does not open
   */
  public static NodeServer start(Custodian custodian, String address, int port) {
    // Fails now, and not at the first request, on a damaged log, a bad policy or a locked key.
    custodian.audit().checkpoint();
    checkFree(address, port);
    ApplicationContext context =
        ApplicationContext.builder()
            .deduceEnvironment(false)
            .environmentPropertySource(false)
            .banner(false)
            .singletons(custodian)
            .properties(
                Map.of(NodeBeans.HOME, "", "grpc.server.host", address, "grpc.server.port", port))
            .start();
    try {
      NodeServer node = new NodeServer(context, context.getBean(GrpcEmbeddedServer.class));
      node.server.start();
      LOG.atInfo().addKeyValue("address", address).addKeyValue("port", node.port()).log("Serving");
      return node;
    } catch (RuntimeException e) {
      context.close();
      checkFree(address, port);
      throw e;
    }
  }

  private static void checkFree(String address, int port) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(address, port));
    } catch (IOException | IllegalArgumentException e) {
      throw CANNOT_LISTEN
          .error(
              "Cannot listen on %s port %d: %s. Choose another --port or --bind, or stop what uses it."
                  .formatted(address, port, e.getMessage()))
          .with("port", port)
          .because(e);
    }
  }

  /** The port that it listens on. */
  public int port() {
    return server.getPort();
  }

  /**
   * Serves Prometheus metrics on loopback, and returns the port.
   *
   * @throws GramshareException if it cannot listen there
   */
  public int serveMetrics(int port) {
    try {
      metrics = context.getBean(NodeMetrics.class).serve(port);
      return metrics.getAddress().getPort();
    } catch (IOException | IllegalArgumentException e) {
      throw CANNOT_LISTEN
          .error(
              "Cannot serve metrics on port %d: %s. Choose another --metrics-port."
                  .formatted(port, e.getMessage()))
          .with("port", port)
          .because(e);
    }
  }

  /** Takes no new requests, lets those under way finish, and stops. */
  @Override
  public void close() {
    LOG.info("Stopping");
    try {
      server.getServer().shutdown().awaitTermination(DRAIN_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    server.getServer().shutdownNow();
    if (metrics != null) {
      metrics.stop(0);
    }
    context.close();
    LOG.info("Stopped");
  }
}
