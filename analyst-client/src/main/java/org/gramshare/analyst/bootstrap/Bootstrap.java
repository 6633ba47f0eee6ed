package org.gramshare.analyst.bootstrap;

import java.util.function.Consumer;
import org.gramshare.shared.Warning;
import org.gramshare.shared.solver.VarianceTerm;

/** How the bootstrap is run. The same settings give the same variance on any machine. */
public record Bootstrap(BootstrapVersion version, int draws, long seed, GramDraw gramDraw) {
  /**
   * Has Java load and compile the kernels on another thread, which takes about as long as reading
   * the releases. It changes no result.
   */
  public static void warmUp() {
    Thread thread = new Thread(Resamples::exercise, "bootstrap-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * The variance due to synthesis at one site.
   *
   * @param fallback serves if too many draws fail
   * @param warn takes a warning for every failure of draws
   */
  public VarianceTerm at(FittedSample sample, VarianceTerm fallback, Consumer<Warning> warn) {

    return BootstrapVariance.of(this, sample, fallback, warn);
  }
}
