package org.gramshare.validation.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.gramshare.validation.harness.Programs;

/** Wall-clock times of whole commands. */
final class Timings {
  private static final String SELF_TIMED = "seconds: ";

  private Timings() {}

  /** A command that times only part of its work says so, and prints nothing else. */
  static double seconds(ProcessBuilder command) {
    long start = System.nanoTime();
    String out = Programs.run(command).ok().out();
    return out.startsWith(SELF_TIMED)
        ? Double.parseDouble(out.substring(SELF_TIMED.length()))
        : (double) (System.nanoTime() - start) / 1e9;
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
