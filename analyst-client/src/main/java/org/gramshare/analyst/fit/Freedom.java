package org.gramshare.analyst.fit;

/** The degrees of freedom with which an estimate's variance is known. Infinite means the normal. */
sealed interface Freedom {
  /** Those of w'β, whose variance is given. */
  double of(double[] weights, double variance);

  /** The same for only some of the estimates. */
  Freedom only(int[] indexes);

  /** The same for every estimate. */
  record Fixed(double degrees) implements Freedom {
    @Override
    public double of(double[] weights, double variance) {
      return degrees;
    }

    @Override
    public Freedom only(int[] indexes) {
      return this;
    }
  }
}
