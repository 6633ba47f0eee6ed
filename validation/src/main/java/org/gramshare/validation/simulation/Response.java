package org.gramshare.validation.simulation;

import java.util.Locale;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.hipparchus.random.RandomDataGenerator;

/** How the outcome follows from the linear predictor, and the model that is fitted to it. */
public enum Response {
  POISSON,
  LOGISTIC,
  EXPONENTIAL,
  ARCTAN,
  LINEAR;

  /** The paper's Poisson intervals are model-based, as its outcome really is Poisson. */
  public Glm model() {
    return switch (this) {
      case POISSON -> Glm.of("y ~ .", Family.poisson()).standardErrors(Glm.StandardErrors.MODEL);
      case LOGISTIC -> Glm.of("y ~ .", Family.binomial());
      case EXPONENTIAL -> Glm.of("y ~ .", Family.exponential().withLink(Link.LOG));
      case LINEAR -> Glm.of("y ~ .", Family.gaussian());
      case ARCTAN -> Glm.of("y ~ .", Family.meanOnly(Link.ARCTAN));
    };
  }

  double draw(double eta, RandomDataGenerator random) {
    return switch (this) {
      case POISSON -> random.nextPoisson(Math.exp(eta));
      case LOGISTIC -> random.nextDouble() < Link.LOGIT.mean(eta) ? 1 : 0;
      case EXPONENTIAL -> random.nextExponential(Math.exp(eta));
      case LINEAR -> eta + random.nextGaussian();
      case ARCTAN -> Math.atan(eta) + Math.sqrt(2) * random.nextGaussian();
    };
  }

  @Override
  public String toString() {
    return this == POISSON ? "Poisson" : name().toLowerCase(Locale.ROOT);
  }
}
