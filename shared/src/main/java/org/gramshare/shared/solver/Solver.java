package org.gramshare.shared.solver;

/** A way to look for the root of any estimating equation. */
public interface Solver {
  /** Searches from a starting point. Failing to find a root is an ending, not an error. */
  Search solve(EstimatingEquation equation, double[] start);
}
