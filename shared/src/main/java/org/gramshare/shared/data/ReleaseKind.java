package org.gramshare.shared.data;

/**
 * What a release's moments are, which decides the models that it can support. Later versions add
 * kinds. A reader refuses one that it does not know, so it never takes other moments for exact
 * ones.
 */
public enum ReleaseKind {
  /** The Gram matrix, exactly that of the real rows, and perhaps one for each of their groups. */
  EXACT,
  /** The Gram matrix of several sites' rows together, and rounded totals of its strata. */
  CONSORTIUM,
  /**
   * A Gram matrix with noise in it, which is differentially private, and the size of that noise.
   */
  PRIVATE,
  /** A Gram matrix for each of several imputations of the missing values. */
  IMPUTED
}
