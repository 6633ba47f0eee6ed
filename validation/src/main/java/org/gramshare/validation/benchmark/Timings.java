package org.gramshare.validation.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.gramshare.validation.harness.Programs;

/** Wall-clock times of whole commands. */
final class Timings {
  private Timings() {}

  static double seconds(ProcessBuilder command) {
    long start = System.nanoTime();
    Programs.run(command).ok();
    return (double) (System.nanoTime() - start) / 1e9;
  }

  /**
   * Each command's median. They take turns, so that a busy machine slows all alike, after one run
   * that is not counted.
   */
  static double[] medians(int runs, List<Supplier<ProcessBuilder>> commands) {
    double[][] times = new double[commands.size()][runs];
    commands.forEach(command -> seconds(command.get()));
    for (int run = 0; run < runs; run++) {
      for (int i = 0; i < times.length; i++) {
        times[i][run] = seconds(commands.get(i).get());
      }
    }
    return Arrays.stream(times).mapToDouble(own -> quantile(own, 0.5)).toArray();
  }

  static double quantile(double[] values, double share) {
    return Arrays.stream(values).sorted().toArray()[(int) Math.ceil(share * values.length) - 1];
  }
}
