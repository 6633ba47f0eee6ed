package org.gramshare.analyst.bootstrap;

/**
 * Weighted means for many draws at once, in loops short enough for the JIT compiler to vectorise.
 *
 * <p>exp(x) is exp(x / 256) squared eight times, from Taylor's series. Rounding leaves a relative
 * error of up to 4e-5 in each row, which averages out as resampling noise does, and is thousands of
 * times smaller. |x| is capped at 60.
 */
public final class BatchMeans {
  private static final float LIMIT = 60f / 256;

  private BatchMeans() {}

  /** Replaces each η by w·exp(η). */
  public static void exp(float[] eta, float[] weights) {
    exponentiate(eta, 1);
    for (int i = 0; i < eta.length; i++) {
      eta[i] *= weights[i];
    }
  }

  /** Replaces each η by w / (1 + exp(−η)). */
  public static void logistic(float[] eta, float[] weights) {
    exponentiate(eta, -1);
    for (int i = 0; i < eta.length; i++) {
      eta[i] = weights[i] / (eta[i] + 1);
    }
  }

  private static void exponentiate(float[] x, float sign) {
    reduce(x, sign / 256);
    series(x);
  }

  private static void reduce(float[] x, float factor) {
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.max(-LIMIT, Math.min(LIMIT, x[i] * factor));
    }
  }

  private static void series(float[] x) {
    for (int i = 0; i < x.length; i++) {
      float r = x[i];
      x[i] =
          fourth(
              fourth(
                  fourth(
                      fourth(
                          1
                              + r
                                  * (1
                                      + r
                                          * (1f / 2
                                              + r
                                                  * (1f / 6
                                                      + r
                                                          * (1f / 24
                                                              + r
                                                                  * (1f / 120
                                                                      + r * (1f / 720))))))))));
    }
  }

  private static float fourth(float x) {
    float square = x * x;
    return square * square;
  }
}
