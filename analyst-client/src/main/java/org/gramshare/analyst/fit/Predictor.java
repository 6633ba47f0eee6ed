package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.BAD_PREDICTION;
import static org.gramshare.shared.Reason.OUTSIDE_LINK;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/** A fit's predictions. A site is named by its intercept, which is empty text if all share one. */
@Internal
public final class Predictor {
  private final Glm model;
  private final Design design;
  private final SiteColumns own;
  private final Estimates estimates;

  /** A person's linear predictor, as a sum of the coefficients. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Sum(double[] weights, double offset) {}

  Predictor(Glm model, Design design, SiteColumns own, Estimates estimates) {
    this.model = model;
    this.design = design;
    this.own = own;
    this.estimates = estimates;
  }

  /** Whether each site has an intercept of its own. */
  public boolean needsSite() {
    return !model.family().isCox() && estimates.names().size() > design.names().size();
  }

  /** Those that can be predicted at. One that holds the effect of a merged level cannot. */
  public List<String> intercepts() {
    if (model.family().isCox()) {
      return List.of("");
    }
    return own.sites().stream()
        .limit(estimates.names().size() - design.names().size() + 1)
        .map(SiteModel::name)
        .filter(site -> !own.absorbing().contains(site))
        .map(site -> needsSite() ? site : "")
        .toList();
  }

  /**
   * The mean for a person at one of the {@link #intercepts}.
   *
   * @throws GramshareException as {@link Fit#predict} does
   */
  public Fit.Prediction predict(Map<String, ?> values, String site) {
    if (model.family().isCox()) {
      throw BAD_PREDICTION.error(
          "A Cox model has no predictions, because its baseline is not released. For the hazard ratio between two people, use a contrast.");
    }
    Sum sum = sum(values, site);
    Coefficient linear = estimates.combine(site, sum.weights(), sum.offset(), model.level());
    double[] means =
        DoubleStream.of(linear.low(), linear.estimate(), linear.high())
            .map(model.family().link()::mean)
            .sorted()
            .toArray();
    if (!Arrays.stream(means).allMatch(Double::isFinite)) {
      throw OUTSIDE_LINK.error(
          "At %s the interval leaves the range of the %s link. Predict nearer to the data."
              .formatted(values, model.family().link()));
    }
    return new Fit.Prediction(site, means[1], means[0], means[2], linear);
  }

  /**
   * The linear predictor at one of the {@link #intercepts}. In a Cox model, only differences mean
   * anything.
   *
   * @throws GramshareException if a value is missing or unusable, or a column or level is unknown
   */
  public Sum sum(Map<String, ?> values, String site) {
    if (!intercepts().contains(site)) {
      throw BAD_PREDICTION.error(
          "The intercept holds the effect of a merged level, so there is no prediction. Join those levels with fct_collapse.");
    }
    double[] row = design.row(values);
    if (!Arrays.stream(row).allMatch(Double::isFinite)) {
      throw BAD_PREDICTION.error(
          "A term of the model is not defined at " + values + ". Give other values.");
    }
    int columns = row.length - 1;
    if (model.family().isCox()) {
      return new Sum(Arrays.copyOfRange(row, 1, columns), row[columns]);
    }
    double[] weights = Arrays.copyOf(Arrays.copyOf(row, columns), estimates.names().size());
    int place = own.sites().stream().map(SiteModel::name).toList().indexOf(site);
    if (place > 0) {
      weights[columns + place - 1] = 1;
    }
    return new Sum(weights, row[columns]);
  }
}
