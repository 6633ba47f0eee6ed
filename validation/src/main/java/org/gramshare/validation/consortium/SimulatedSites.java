package org.gramshare.validation.consortium;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.hipparchus.random.RandomDataGenerator;

/**
 * Simulated hospitals of unequal sizes, each with its own mix of patients and its own intercept.
 *
 * @param sizes each site's rows
 * @param confounded whether the sites with older and sicker patients also have higher intercepts.
 *     Otherwise the two are independent
 * @param interceptSpread the standard deviation of the intercepts
 * @param wideBounds whether the plan's bounds are ten times as wide as the values, so that rounded
 *     totals tell little
 */
public record SimulatedSites(
    Family family,
    List<Integer> sizes,
    boolean confounded,
    double interceptSpread,
    boolean wideBounds) {
  /** The model that the rows follow. */
  public static final String FORMULA = "y ~ age + marker + diabetes + stage + treated";

  /** Its slopes, by term. */
  public static final Map<String, Double> SLOPES =
      new TreeMap<>(
          Map.of(
              "age",
              0.04,
              "marker",
              0.3,
              "diabetes",
              0.4,
              "stageII",
              0.5,
              "stageIII",
              1.2,
              "treated",
              -0.3));

  /** So many sizes, each a fixed multiple of the one before. */
  public static List<Integer> sizes(int count, int least, int most) {
    return IntStream.range(0, count)
        .mapToObj(k -> (int) Math.round(most * Math.pow((double) least / most, k / (count - 1.0))))
        .toList();
  }

  PlannedData plan() {
    int stretch = wideBounds ? 10 : 1;
    return new PlannedData(
        "ward",
        List.of(
            number("age", 18, 105 * stretch),
            number("marker", 0, 8 * stretch),
            number("diabetes", 0, 1),
            new PlannedColumn(
                "stage",
                "",
                "",
                List.of("I", "II", "III"),
                true,
                "",
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                false,
                OptionalDouble.empty(),
                false),
            number("treated", 0, 1),
            family.isLinear()
                ? number("y", -15, 15)
                : number("y", 0, family.link().equals(Link.LOG) ? 40 : 1)),
        Map.of("y", family.distribution().toString()),
        List.of(),
        "");
  }

  private static PlannedColumn number(String name, double bottom, double top) {
    return new PlannedColumn(
        name, "", "", List.of(), false, "", bottom, top, false, OptionalDouble.empty(), false);
  }

  /** One site's measured columns. Its means are shifted by about half a standard deviation. */
  double[][] draw(int rows, RandomDataGenerator random) {
    double shift = random.nextGaussian();
    double markerShift = 0.2 * (confounded ? shift : random.nextGaussian());
    double diabetic = Link.LOGIT.mean(-1 + 0.5 * random.nextGaussian());
    double intercept = -1.5 + interceptSpread * (confounded ? shift : random.nextGaussian());
    double[][] columns = new double[6][rows];
    for (int i = 0; i < rows; i++) {
      double frailty = random.nextGaussian();
      double age = Math.max(18, Math.min(105, 65 + 5 * shift + 10 * frailty));
      double marker =
          Math.min(8, Math.exp(markerShift + 0.15 * frailty + 0.45 * random.nextGaussian()));
      double diabetes = random.nextDouble() < diabetic ? 1 : 0;
      double severity = 0.3 * shift + 0.3 * frailty + random.nextGaussian();
      double stage = severity > 2.1 ? 2 : severity > 0.6 ? 1 : 0;
      double treated = random.nextBoolean() ? 1 : 0;
      double mean =
          family
              .link()
              .mean(
                  intercept
                      + 0.04 * (age - 65)
                      + 0.3 * (marker - 1)
                      + 0.4 * diabetes
                      + (stage == 2 ? 1.2 : 0.5 * stage)
                      - 0.3 * treated);
      double outcome =
          family.isLinear()
              ? mean + 2 * random.nextGaussian()
              : family.link().equals(Link.LOG)
                  ? Math.min(40, random.nextPoisson(mean))
                  : random.nextDouble() < mean ? 1 : 0;
      double[] row = {
        age,
        marker,
        diabetes,
        stage,
        treated,
        Math.max(-15, family.isLinear() ? Math.min(15, outcome) : outcome)
      };
      for (int j = 0; j < row.length; j++) {
        columns[j][i] = row[j];
      }
    }
    return columns;
  }
}
