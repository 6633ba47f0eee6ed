package org.gramshare.custodian.mechanism;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Weighting;

/**
 * Some entries of the weighted Gram matrix Σ w u u'. An outcome's coordinate y is scaled so that
 * |y| ≤ 1 within its bounds.
 */
public final class Products extends Query {
  /**
   * One entry.
   *
   * @param unit what w uⱼuₖ is divided by
   */
  public record Entry(int row, int column, double unit) {}

  private final Weighting weighting;
  private final List<Entry> entries;

  private Products(Weighting weighting, List<Entry> entries) {
    this.weighting = weighting;
    this.entries = entries;
  }

  /**
   * The lower triangle of Σ w z z'.
   *
   * <p><b>Sensitivity.</b> An entry off the diagonal is taken √2 times, since it stands for two. A
   * row's squared length is then w²(Σ zⱼ⁴ + 2 Σ_{k&lt;j} zⱼ²zₖ²) = (w|z|²)² ≤ C⁴. So the unit is
   * C², and C²/√2 off the diagonal.
   */
  public static Products ofCovariates(Weighting weighting) {
    return new Products(
        weighting, triangle(weighting.covariates(), weighting.radius() * weighting.radius()));
  }

  /**
   * Σ w z y for one outcome.
   *
   * <p><b>Sensitivity.</b> A row's length is w|z||y| ≤ C, which is the unit.
   */
  public static Products withOutcome(Weighting weighting, int outcome) {
    return new Products(
        weighting,
        Arrays.stream(weighting.covariates())
            .mapToObj(j -> new Entry(outcome, j, weighting.radius()))
            .toList());
  }

  /**
   * The lower triangle of Σ w y y', for k outcomes.
   *
   * <p><b>Sensitivity.</b> As for the covariates, a row's length is w|y|² ≤ k, which is the unit.
   */
  public static Products amongOutcomes(Weighting weighting, int[] outcomes) {
    return new Products(weighting, triangle(outcomes, outcomes.length));
  }

  private static List<Entry> triangle(int[] coordinates, double unit) {
    return Arrays.stream(coordinates)
        .boxed()
        .flatMap(
            j ->
                Arrays.stream(coordinates)
                    .filter(k -> k <= j)
                    .mapToObj(k -> new Entry(j, k, j == k ? unit : unit / Math.sqrt(2))))
        .toList();
  }

  /** Its entries, in the order of an answer. */
  public List<Entry> entries() {
    return entries;
  }

  @Override
  int size() {
    return entries.size();
  }

  @Override
  void forEachRow(Rows rows, Consumer<double[]> part) {
    double[][] coordinates = weighting.coordinates().of(rows);
    double[] weights = weighting.weights(coordinates);
    double[] products = new double[size()];
    for (int row = 0; row < rows.count(); row++) {
      for (int i = 0; i < products.length; i++) {
        Entry entry = entries.get(i);
        products[i] =
            weights[row]
                * coordinates[entry.row][row]
                * coordinates[entry.column][row]
                / entry.unit;
      }
      part.accept(products);
    }
  }

  @Override
  double unit(int entry) {
    return entries.get(entry).unit;
  }
}
