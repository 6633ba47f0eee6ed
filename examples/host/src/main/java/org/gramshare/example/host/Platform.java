package org.gramshare.example.host;

import io.micronaut.context.ApplicationContext;
import io.micronaut.grpc.server.GrpcEmbeddedServer;
import java.nio.file.Path;
import java.util.Map;

/** The host application. The property {@code gramshare.home} is what turns the node's module on. */
public final class Platform {
  private Platform() {}

  /** Serves a node's home on loopback. */
  public static GrpcEmbeddedServer start(Path home, int port) {
    return ApplicationContext.run(
        GrpcEmbeddedServer.class,
        Map.of(
            "gramshare.home",
            home.toString(),
            "grpc.server.host",
            "127.0.0.1",
            "grpc.server.port",
            port));
  }
}
