package org.gramshare.plugins.spark;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.UNREACHABLE;

import java.io.IOException;
import java.io.Serializable;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;
import scala.jdk.javaapi.FutureConverters;
import scala.runtime.BoxedUnit;

/**
 * This process's one session with Spark. It lasts until the process ends, since fixing reads a
 * table several times.
 */
final class Cluster {
  private static final Duration CONNECTING = Duration.ofSeconds(10);
  private static final Duration GLANCE = Duration.ofMillis(250);
  private static @Nullable Cluster current;

  private final SparkSession session;
  private final String master;
  private final Duration patience;
  private volatile boolean gaveUp;

  private Cluster(SparkSession session, String master, Duration patience) {
    this.session = session;
    this.master = master;
    this.patience = patience;
  }

  /**
   * The session with this master, or with the one that Spark's settings name.
   *
   * @throws GramshareException if the cluster cannot be reached
   */
  static synchronized Cluster at(Optional<String> master) {
    SparkConf settings = Settings.of(master);
    if (current != null
        && current.isRunning()
        && current.master.equals(settings.get(Settings.MASTER))) {
      return current;
    }
    if (current != null) {
      current.session.stop();
    }
    current = start(settings);
    return current;
  }

  private static Cluster start(SparkConf settings) {
    String master = settings.get(Settings.MASTER);
    knock(master);
    Thread thread = Thread.currentThread();
    thread.setContextClassLoader(Settings.withSettingsFolders(Cluster.class.getClassLoader()));
    try {
      Duration patience = Duration.ofSeconds(settings.getTimeAsSeconds(Settings.PATIENCE));
      Cluster cluster =
          new Cluster(SparkSession.builder().config(settings).getOrCreate(), master, patience);
      if (!Settings.isLocal(settings)) {
        Thread watch = new Thread(cluster::watch, "gramshare-spark-watch");
        watch.setDaemon(true);
        watch.start();
      }
      return cluster;
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw BAD_SETTING
          .error(
              "Spark did not start with the master '%s'%s: %s"
                  .formatted(
                      master,
                      master.matches("local.*|spark://.*")
                          ? ""
                          : ", which is not of the form spark://HOST:PORT",
                      Failures.firstLine(e)))
          .because(e);
    }
  }

  /**
   * Spark would try a standalone master that is not there for a minute, and not say why it stopped.
   */
  private static void knock(String master) {
    if (!master.startsWith("spark://")) {
      return;
    }
    String problem = "";
    for (String address : master.substring("spark://".length()).split(",", -1)) {
      int colon = address.lastIndexOf(':');
      try (Socket socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(
                address.substring(0, Math.max(0, colon)),
                Integer.parseInt(address.substring(colon + 1))),
            (int) CONNECTING.toMillis());
        return;
      } catch (IllegalArgumentException e) {
        throw BAD_OPTION.error("Write the master as spark://HOST:PORT, and not '" + master + "'.");
      } catch (IOException e) {
        problem =
            e instanceof UnknownHostException ? "its name is not known" : Failures.firstLine(e);
      }
    }
    throw UNREACHABLE.error(
        "No Spark master answers at %s (%s). Check --master, and that the cluster is running."
            .formatted(master, problem));
  }

  /** A job with no executor would wait for ever. */
  private void watch() {
    SparkContext context = session.sparkContext();
    for (Duration waited = Duration.ZERO; isRunning(); LockSupport.parkNanos(GLANCE.toNanos())) {
      boolean starved =
          context.statusTracker().getActiveJobIds().length > 0
              && context.getExecutorIds().isEmpty();
      waited = starved ? waited.plus(GLANCE) : Duration.ZERO;
      if (waited.compareTo(patience) > 0) {
        gaveUp = true;
        context.cancelAllJobs();
      }
    }
  }

  SparkSession session() {
    return session;
  }

  boolean isRunning() {
    return !gaveUp && !session.sparkContext().isStopped();
  }

  /**
   * Does something that calls on Spark.
   *
   * @throws GramshareException for whatever goes wrong there
   */
  <T> T attempt(Callable<T> work) {
    try {
      return work.call();
    } catch (GramshareException e) {
      throw e;
    } catch (Exception e) {
      if (gaveUp) {
        throw UNREACHABLE
            .error(
                ("The Spark cluster at %s has had no executor for this node for %d s, and nothing is released. Check that its workers are"
                        + " running, have the memory that spark.executor.memory asks for, and can reach this machine. To wait longer, set %s.")
                    .formatted(master, patience.toSeconds(), Settings.PATIENCE))
            .because(e);
      }
      if (!isRunning()) {
        throw UNREACHABLE
            .error(
                "The Spark cluster at %s ended this node's work, and nothing is released. Its master's log says why. Check that it runs Spark %s."
                    .formatted(master, session.version()))
            .because(e);
      }
      throw Failures.of(e);
    }
  }

  /**
   * Hands over the one value of each partition, in order, as soon as it and those before it are
   * there.
   */
  <T> void collect(JavaRDD<T> values, Consumer<T> inOrder) {
    List<CompletableFuture<T>> arrivals =
        Stream.generate(CompletableFuture<T>::new)
            .limit(values.getNumPartitions())
            .collect(Collectors.toCollection(ArrayList::new));
    SimpleFutureAction<BoxedUnit> job =
        attempt(
            () ->
                session
                    .sparkContext()
                    .submitJob(
                        values.rdd(),
                        new Only<T>(),
                        CollectionConverters.asScala(
                                IntStream.range(0, arrivals.size())
                                    .<Object>mapToObj(i -> i)
                                    .toList())
                            .toSeq(),
                        (index, value) -> {
                          arrivals.get((Integer) index).complete(value);
                          return BoxedUnit.UNIT;
                        },
                        () -> BoxedUnit.UNIT));
    CompletableFuture<BoxedUnit> end = FutureConverters.asJava(job).toCompletableFuture();
    try {
      for (int i = 0; i < arrivals.size(); i++) {
        CompletableFuture<T> next = arrivals.get(i);
        attempt(() -> CompletableFuture.anyOf(next, end).get());
        inOrder.accept(next.join());
        // What has been handed over is not held.
        arrivals.set(i, new CompletableFuture<>());
      }
    } catch (RuntimeException e) {
      if (isRunning()) {
        job.cancel();
      }
      throw e;
    }
  }

  private static final class Only<T>
      implements scala.Function1<scala.collection.Iterator<T>, T>, Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public T apply(scala.collection.Iterator<T> values) {
      return values.next();
    }
  }
}
