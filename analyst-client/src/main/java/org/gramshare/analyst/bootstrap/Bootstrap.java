package org.gramshare.analyst.bootstrap;

import java.util.function.Consumer;
import org.gramshare.shared.Warning;
import org.gramshare.shared.solver.VarianceTerm;

/** How the bootstrap is run. The same settings give the same variance on any machine. */
public record Bootstrap(BootstrapVersion version, int draws, long seed, GramDraw gramDraw) {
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
