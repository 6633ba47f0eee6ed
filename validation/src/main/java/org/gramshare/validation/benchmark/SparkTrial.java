package org.gramshare.validation.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Markdown;
import org.gramshare.validation.harness.RealRows;
import org.gramshare.validation.harness.Registry;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.SparkCluster;

/** A large table published on a standalone Spark cluster, beside the embedded engine. */
final class SparkTrial {
  private static final String OPTIONS = "-Xmx1g -Dspark.executor.memory=4g";

  private SparkTrial() {}

  static Markdown measure(Path folder, long rows, Consumer<String> progress) {
    if (!Files.isDirectory(SparkCluster.plugin())) {
      throw GramshareException.badInput("Run 'mvn -Pplugins package' first.");
    }
    List<Object> publish =
        List.of(
            "publish",
            Registry.write(folder.resolve("registry.parquet"), rows),
            "--dataset",
            "d",
            "--outcome",
            "died",
            "--id",
            "patient_id");
    Researcher analyst = Researcher.create(folder, "analyst");
    Markdown table =
        new Markdown(
            "engine", "rows kept", "`publish` (s)", "Gram matrix: largest relative difference");

    progress.accept("Embedded");
    Hospital alone = Hospital.create(folder, "embedded");
    String seconds = Growth.time(alone.command(publish));
    Moments expected = analyst.verify(alone.handOver(analyst, "d")).moments();
    table.add("embedded", Numbers.count(expected.n()), seconds, "");

    for (boolean killing : List.of(false, true)) {
      String engine = killing ? "Spark, with a worker killed" : "Spark";
      progress.accept(engine);
      Hospital hospital = Hospital.create(folder, killing ? "bereft" : "whole");
      try (SparkCluster cluster =
          new SparkCluster(folder.resolve(hospital.name() + "-cluster"), 4)) {
        CompletableFuture<Double> timing =
            CompletableFuture.supplyAsync(
                () -> Timings.seconds(cluster.command(hospital, OPTIONS, publish)));
        if (killing && !cluster.killWorkerDuring(timing)) {
          throw new IllegalStateException(
              "No worker was killed, and it took " + timing.join() + " s");
        }
        seconds = Numbers.fixed(timing.join(), 1);
      }
      Moments moments = analyst.verify(hospital.handOver(analyst, "d")).moments();
      table.add(
          engine,
          Numbers.count(moments.n()),
          seconds,
          "%.0e".formatted(RealRows.difference(moments, expected)));
    }
    return table;
  }
}
