package org.gramshare.analyst.bootstrap;

import java.util.function.Consumer;
import org.gramshare.shared.Warning;
import org.gramshare.shared.solver.VarianceTerm;

/** How the bootstrap is run. The same settings give the same variance on any machine. */
public record Bootstrap(Version version, int draws, long seed, GramDraw gramDraw) {
  /**
   * Which draws and which arithmetic. Stored studies are verified by replaying them, so a version
   * never changes its results: a faster bootstrap that gives other numbers is a new version.
   */
  public enum Version {
    /** That of Gramshare 0.1. */
    V1
  }

  /**
   * The variance due to synthesis at one site.
   *
   * @param fallback serves if too many draws fail
   * @param warn takes a warning for every failure of draws
   */
  public VarianceTerm at(FittedSample sample, VarianceTerm fallback, Consumer<Warning> warn) {
    return switch (version) {
      case V1 -> BootstrapVersion1.of(this, sample, fallback, warn);
    };
  }
}
