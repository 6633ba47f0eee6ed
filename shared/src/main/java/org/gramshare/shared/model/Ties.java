package org.gramshare.shared.model;

/** How a Cox model treats events at the same time. */
public enum Ties {
  /** Efron's approximation, which is the closer, and R's default. */
  EFRON,
  /** Breslow's, which is the default of SAS and Stata. */
  BRESLOW
}
