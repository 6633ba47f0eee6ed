package org.gramshare.validation.benchmark;

import org.gramshare.shared.cli.Subcommand;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;

/** Runs JMH. */
@Command(name = "kernels", description = "Times the numeric kernels with JMH.")
public final class KernelsCommand extends Subcommand {
  @Override
  public void run() {
    try {
      new Runner(new OptionsBuilder().include(KernelBenchmark.class.getName()).build()).run();
    } catch (RunnerException e) {
      throw new IllegalStateException("JMH failed", e);
    }
  }
}
