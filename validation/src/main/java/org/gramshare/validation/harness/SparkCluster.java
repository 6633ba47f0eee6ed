package org.gramshare.validation.harness;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.gramshare.shared.text.JsonFile;

/**
 * A standalone Spark cluster on loopback: a master and two workers of one core, each a process. It
 * has Spark's jars alone, so the node must send its own.
 */
public final class SparkCluster implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final Duration STARTING = Duration.ofMinutes(2);

  private final Path folder;
  private final int port = freePort();
  private final List<Process> workers = new ArrayList<>();
  private final Process master;

  /** The plugin's jars, which {@code mvn -Pplugins package} leaves. */
  public static Path plugin() {
    return Programs.inCheckout("plugins/spark/target/lib");
  }

  /**
   * Starts in a new folder, and waits for the master. An executor may have up to so many gigabytes.
   */
  public SparkCluster(Path folder, int gigabytes) {
    this.folder = folder;
    try (Stream<Path> jars = Files.list(plugin())) {
      Path linked = Files.createDirectories(folder.resolve("jars"));
      for (Path jar :
          jars.filter(jar -> !jar.getFileName().toString().matches("(gramshare|kryo5)-.*"))
              .toList()) {
        Files.createSymbolicLink(linked.resolve(jar.getFileName()), jar);
      }
      master = start("master", "master.Master", "--port", port);
      awaitMaster();
      for (int i = 0; i < 2; i++) {
        workers.add(
            start(
                "worker" + i,
                "worker.Worker",
                List.of(
                    "--cores",
                    1,
                    "--memory",
                    gigabytes + "g",
                    "--work-dir",
                    folder.resolve("worker" + i)),
                url()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Process start(String name, String main, Object... arguments) throws IOException {
    ProcessBuilder command =
        Programs.command(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            List.of(
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.master.rest.enabled=false"),
            "@" + Programs.inCheckout("bin/launch.plugins"),
            List.of(
                "-cp",
                folder.resolve("jars") + File.separator + "*",
                "org.apache.spark.deploy." + main),
            List.of("--host", LOOPBACK, "--webui-port", 0),
            Programs.words(arguments));
    command
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                folder.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                LOOPBACK,
                "SPARK_LOCAL_DIRS",
                Files.createDirectories(folder.resolve(name + "-disk")).toString()));
    return command
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve(name + ".log").toFile())
        .start();
  }

  private void awaitMaster() {
    for (Instant end = Instant.now().plus(STARTING);
        master.isAlive() && Instant.now().isBefore(end); ) {
      try {
        new Socket(InetAddress.getLoopbackAddress(), port).close();
        return;
      } catch (IOException notYet) {
        pause();
      }
    }
    close();
    throw new IllegalStateException(
        "Spark's master did not start:\n" + JsonFile.text(folder.resolve("master.log")));
  }

  private static void pause() {
    LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
  }

  private static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** For {@code --master}. */
  public String url() {
    return "spark://" + LOOPBACK + ":" + port;
  }

  /** A steward's command, to be run on this cluster. */
  public ProcessBuilder command(Hospital hospital, String javaOptions, Object... arguments) {
    return Programs.with(
        "JAVA_OPTS",
        javaOptions,
        Programs.with(
            "GRAMSHARE_PLUGINS",
            plugin(),
            hospital.command(Programs.words(arguments), "--engine", "spark", "--master", url())));
  }

  /**
   * Kills a worker once it has begun to compare ids, when it holds its part of the table. Returns
   * whether that came before the work was done.
   */
  public boolean killWorkerDuring(Future<?> work) {
    for (; !work.isDone(); pause()) {
      for (int i = 0; i < workers.size(); i++) {
        if (hasShuffled(folder.resolve("worker" + i + "-disk").toFile())) {
          killWorker(i);
          return true;
        }
      }
    }
    return false;
  }

  /** Files come and go meanwhile, which a listing of {@link File}s allows. */
  private static boolean hasShuffled(File file) {
    File[] children = file.listFiles();
    return children == null
        ? file.getName().startsWith("shuffle_")
        : Arrays.stream(children).anyMatch(SparkCluster::hasShuffled);
  }

  /** As {@code kill -9}, of a worker and its executors. */
  public void killWorker(int index) {
    kill(workers.get(index));
  }

  private static void kill(Process process) {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public void close() {
    workers.forEach(SparkCluster::kill);
    kill(master);
  }
}
