package org.gramshare.shared.solver;

/**
 * Where a search for a root ended.
 *
 * @param lastStep its direction shows what diverges
 * @param flat whether the equation holds there, and would hold far along some direction too
 */
@SuppressWarnings("ArrayRecordComponent") // Handed straight to the caller, and never compared.
public record Search(Ending ending, double[] coefficients, double[] lastStep, boolean flat) {
  /** How a search ended. */
  public enum Ending {
    /** The coefficients solve the equation. */
    ROOT,
    /** The coefficients run off to infinity, as they do under separation. */
    DIVERGED,
    /** The left side overflows, or leaves its domain, at the start or on every step. */
    OVERFLOWED
  }

  /** Whether the coefficients solve the equation. */
  public boolean foundRoot() {
    return ending == Ending.ROOT;
  }
}
