package org.gramshare.validation.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.gramshare.shared.text.JsonFile;
import org.jspecify.annotations.Nullable;

/** {@code gramshare-node serve} as a real process, on loopback. */
public final class NodeProcess implements AutoCloseable {
  private final Process process;
  private final Path log;
  private @Nullable Integer port;

  private NodeProcess(Process process, Path log) {
    this.process = process;
    this.log = log;
  }

  /** Starts on a free port, without waiting for it, and with no warm-up. */
  public static NodeProcess start(Hospital hospital, String javaOptions) {
    return start(hospital, javaOptions, List.of("--no-warm-up"));
  }

  /** The same, but as a steward would start it. */
  public static NodeProcess startWarm(Hospital hospital, String javaOptions) {
    return start(hospital, javaOptions, List.of());
  }

  private static NodeProcess start(Hospital hospital, String javaOptions, List<String> options) {
    Path log = hospital.home().resolveSibling(hospital.name() + ".log");
    try {
      return new NodeProcess(
          Programs.with("JAVA_OPTS", javaOptions, hospital.command("serve", "--port", 0, options))
              .redirectError(log.toFile())
              .start(),
          log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until the node listens. */
  public synchronized int port() {
    if (port == null) {
      String line =
          process
              .inputReader(UTF_8)
              .lines()
              .findFirst()
              .orElseThrow(() -> new IllegalStateException("The node did not start:\n" + log()));
      port = Integer.parseInt(line.substring(line.lastIndexOf(':') + 1));
    }
    return port;
  }

  /** What it has written to standard error. */
  public String log() {
    return JsonFile.text(log);
  }

  /** As {@code kill -9}. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Asks it to stop, and waits. */
  @Override
  public void close() {
    process.toHandle().destroy();
    process.onExit().join();
  }
}
