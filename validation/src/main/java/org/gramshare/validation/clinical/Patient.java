package org.gramshare.validation.clinical;

import java.util.List;
import java.util.random.RandomGenerator;
import org.gramshare.shared.numeric.Kernels;

/**
 * A simulated patient's covariates. The marker is skewed, and the stage and the marker rise with
 * age.
 */
record Patient(long age, boolean male, int stage, double marker) {
  static final String HEADER = "age,sex,stage,marker";
  static final String TERMS = "age + sex + stage + marker";

  private static final List<String> STAGES = List.of("I", "II", "III");

  /** Those of age, sexM, stageII, stageIII and marker. */
  static double[] slopes() {
    return new double[] {0.03, 0.3, 0.4, 0.8, 0.3};
  }

  /** {@code shift} moves the case mix, by that share of a standard deviation. */
  static Patient draw(double shift, RandomGenerator random) {
    double frailty = shift + random.nextGaussian();
    double severity = 0.4 * frailty + random.nextGaussian();
    return new Patient(
        Math.round(60 + 10 * frailty),
        random.nextDouble() < 0.6,
        severity < -0.2 ? 0 : severity < 0.9 ? 1 : 2,
        Math.round(1000 * Math.exp(0.15 * severity + 0.4 * random.nextGaussian())) / 1000.0);
  }

  /** x'β, about that of a usual patient. */
  double risk() {
    return Kernels.dot(
            slopes(),
            new double[] {age - 60.0, male ? 1 : 0, stage == 1 ? 1 : 0, stage == 2 ? 1 : 0, marker})
        - 0.8;
  }

  String cells() {
    return cells(true, true);
  }

  String cells(boolean withStage, boolean withMarker) {
    return age
        + ","
        + (male ? "M" : "F")
        + ","
        + (withStage ? STAGES.get(stage) : "")
        + ","
        + (withMarker ? marker : "");
  }
}
