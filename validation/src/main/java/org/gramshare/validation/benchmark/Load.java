package org.gramshare.validation.benchmark;

import java.nio.file.Path;
import java.time.Clock;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.verify.Provenance;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.custodian.store.Transaction;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.signing.Nonces;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.v1.LogEntry;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.NodeProcess;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;

/** One node with a 256 MB heap, and analysts who fetch from it at once. */
public final class Load {
  /** Its place in a line of 'audit list --format csv'. */
  public static final int NONCE_FIELD = 11;

  private static final String HEAP = "-Xmx256m";
  private static final int USUAL_FETCHES = 9;

  private final Path folder;
  private final Hospital hospital;
  private int enrolled;
  private int published;

  /**
   * Seconds for the whole run and for single fetches, the analysts' errors with the node's own
   * faults, and what the audit log lacks afterwards.
   */
  public record Result(
      int fetches,
      double seconds,
      double median,
      double p99,
      int stewardRounds,
      List<String> errors,
      long missingEntries) {}

  /** Publishes a simulated table of 15 columns, with a sample of as many rows. */
  public Load(Path folder, int rows) {
    this.folder = folder;
    this.hospital = Hospital.create(folder, "site");
    hospital
        .run("publish", WideTable.write(folder.resolve("table.csv"), rows, 15), "--dataset", "d")
        .ok();
  }

  /** The analysts share the fetches, while the steward publishes, grants and revokes. */
  public Result run(int analysts, int fetches) {
    try (NodeProcess node = NodeProcess.startWarm(hospital, HEAP)) {
      List<Researcher> researchers = Stream.generate(() -> enrol(node)).limit(analysts).toList();
      Collection<Provenance.Receipt> receipts = new ConcurrentLinkedQueue<>();
      Collection<Double> times = new ConcurrentLinkedQueue<>();
      Collection<String> errors = new ConcurrentLinkedQueue<>();
      AtomicInteger left = new AtomicInteger(fetches);
      long start = System.nanoTime();
      CompletableFuture<Void> all =
          CompletableFuture.allOf(
              researchers.stream()
                  .map(
                      researcher ->
                          CompletableFuture.runAsync(
                              () -> {
                                try (Analyst analyst = Analyst.open(researcher.home())) {
                                  while (left.getAndDecrement() > 0) {
                                    try {
                                      times.add(
                                          seconds(
                                              () ->
                                                  receipts.add(
                                                      analyst
                                                          .fetch(
                                                              hospital.name(), "d", Hospital.STUDY)
                                                          .provenance()
                                                          .receipt())));
                                    } catch (GramshareException e) {
                                      errors.add(e.getMessage());
                                    }
                                  }
                                }
                              },
                              task -> new Thread(task).start()))
                  .toArray(CompletableFuture<?>[]::new));
      CompletableFuture<Long> end = all.thenApply(unused -> System.nanoTime());
      int rounds = steward(all::isDone, researchers.get(0));
      double[] sorted = times.stream().mapToDouble(time -> time).toArray();
      return new Result(
          receipts.size(),
          (double) (end.join() - start) / 1e9,
          Timings.quantile(sorted, 0.5),
          Timings.quantile(sorted, 0.99),
          rounds,
          Stream.concat(
                  errors.stream(), node.log().lines().filter(line -> line.contains("Cannot ")))
              .toList(),
          missing(receipts));
    }
  }

  private int steward(BooleanSupplier done, Researcher researcher) {
    int round = 0;
    do {
      String dataset = "extra" + published++;
      round++;
      // Tables with the same columns would be compared, and refused if some count were too near.
      hospital
          .run(
              "publish",
              WideTable.write(folder.resolve("extra.csv"), 1_000, 5, dataset),
              "--dataset",
              dataset)
          .ok();
      hospital.grant(researcher, dataset);
      hospital.run("revoke", "--analyst", researcher.name(), "--dataset", dataset).ok();
    } while (!done.getAsBoolean());
    return round;
  }

  private long missing(Collection<Provenance.Receipt> receipts) {
    hospital.run("audit", "verify").ok();
    Set<String> nonces =
        hospital
            .run("audit", "list", "--event", "fetch", "--format", "csv")
            .ok()
            .out()
            .lines()
            .map(line -> line.split(",", -1)[NONCE_FIELD])
            .collect(Collectors.toSet());
    return receipts.stream().filter(receipt -> !nonces.contains(receipt.nonce())).count();
  }

  /**
   * Pads the log to a size, and returns the median seconds of a fetch from a node that has warmed
   * up.
   */
  public double fetchTime(long entries) {
    try (Ledger ledger =
        Ledger.open(
            new NodeHome(hospital.home()),
            Passphrase.fromEnvironment(NodeHome.PASSPHRASE_VARIABLE),
            Clock.systemUTC())) {
      while (ledger.read(Transaction::checkpoint).size() < entries) {
        ledger.write(
            transaction -> {
              for (int i = 0; i < 50_000 && transaction.checkpoint().size() < entries; i++) {
                transaction.append(
                    LogEntry.newBuilder()
                        .setEvent(LogEntry.Event.FETCH)
                        .setAnalyst("padding")
                        .setStudy(Hospital.STUDY)
                        .setDataset("d")
                        .setNonce(Nonces.fresh()));
              }
              return transaction.checkpoint();
            });
      }
    }
    try (NodeProcess node = NodeProcess.startWarm(hospital, HEAP);
        Analyst analyst = Analyst.open(enrol(node).home())) {
      return Timings.quantile(
          DoubleStream.generate(
                  () -> seconds(() -> analyst.fetch(hospital.name(), "d", Hospital.STUDY)))
              .skip(200)
              .limit(100)
              .toArray(),
          0.5);
    }
  }

  /** Seconds for the first fetch from a node that has just said it listens, and for a usual one. */
  public record Start(double first, double usual) {}

  /**
   * The medians of some starts. Every fetch makes a new connection, and the analyst's side is the
   * same in each.
   *
   * @param fetch makes one fetch
   */
  public Start start(int starts, Consumer<Researcher> fetch) {
    double[] first = new double[starts];
    double[] usual = new double[starts];
    Researcher researcher = enrol();
    // The first start warms the analyst's side, and is not counted.
    for (int i = -1; i < starts; i++) {
      try (NodeProcess node = NodeProcess.startWarm(hospital, HEAP)) {
        researcher.trust(hospital, node.port());
        double[] times =
            DoubleStream.generate(() -> seconds(() -> fetch.accept(researcher)))
                .limit(1 + USUAL_FETCHES)
                .toArray();
        first[Math.max(0, i)] = times[0];
        usual[Math.max(0, i)] = Timings.quantile(Arrays.copyOfRange(times, 1, times.length), 0.5);
      }
    }
    return new Start(Timings.quantile(first, 0.5), Timings.quantile(usual, 0.5));
  }

  /** One fetch by the command line. */
  public void fetchByCommand(Researcher researcher) {
    Programs.run(
            researcher.command(
                "fetch",
                "--node",
                hospital.name(),
                "--dataset",
                "d",
                "--study",
                Hospital.STUDY,
                "--out",
                folder.resolve("fetched.gsr")))
        .ok();
  }

  /** One fetch by the library, as from R or Python. */
  public void fetchByLibrary(Researcher researcher) {
    try (Analyst analyst = Analyst.open(researcher.home())) {
      analyst.fetch(hospital.name(), "d", Hospital.STUDY);
    }
  }

  private Researcher enrol() {
    Researcher researcher = Researcher.create(folder, "analyst" + enrolled++);
    hospital.grant(researcher, "d");
    return researcher;
  }

  private Researcher enrol(NodeProcess node) {
    Researcher researcher = enrol();
    researcher.trust(hospital, node.port());
    return researcher;
  }

  private static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (double) (System.nanoTime() - start) / 1e9;
  }
}
