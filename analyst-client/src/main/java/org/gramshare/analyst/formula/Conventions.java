package org.gramshare.analyst.formula;

/** The rules by which a model is fitted. Older ones serve only to check a stored study. */
public enum Conventions {
  CURRENT,

  /**
   * Those of version 0.1. It modelled a filled outcome, looked for separation only in single
   * levels, sorted plain numbers before all other levels, kept a reference level in more
   * interactions than R does, and took the first maximum of the restricted likelihood.
   */
  VERSION_0_1
}
