package org.gramshare.shared.solver;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Standardisation;
import org.gramshare.shared.numeric.Kernels;

/** A constant plus a weighted sum of a schema's slots. Immutable. */
public final class Combination {
  private final double constant;
  private final Map<Integer, Double> weights;

  private Combination(double constant, Map<Integer, Double> weights) {
    this.constant = constant;
    this.weights = weights;
  }

  /** The same value in every row. */
  public static Combination constant(double value) {
    return new Combination(value, Map.of());
  }

  /** One slot. */
  public static Combination slot(int slot) {
    return new Combination(0, Map.of(slot, 1.0));
  }

  /** The indicator of a factor's level. The first level is one minus the others. */
  public static Combination level(Schema schema, int column, int level) {
    int first = schema.firstSlot(column);
    if (level > 0) {
      return slot(first + level - 1);
    }
    Map<Integer, Double> others = new TreeMap<>();
    for (int j = 0; j < schema.column(column).width(); j++) {
      others.put(first + j, -1.0);
    }
    return new Combination(1, others);
  }

  /** The indicators of a factor's levels, or of a flag's 0 and 1. Empty for any other column. */
  public static List<Combination> indicators(Schema schema, int column) {
    int levels =
        schema.column(column).type() == Column.Type.FLAG
            ? 2
            : schema.column(column).levels().size();
    return IntStream.range(0, levels).mapToObj(level -> level(schema, column, level)).toList();
  }

  /** The rows in which an indicator is 1. */
  public long count(Moments moments) {
    return Math.round(mean(moments) * (double) moments.n());
  }

  /** This plus a multiple of another. */
  public Combination plus(double factor, Combination other) {
    Map<Integer, Double> sum = new TreeMap<>(weights);
    other.weights.forEach((slot, weight) -> sum.merge(slot, factor * weight, Double::sum));
    return new Combination(constant + factor * other.constant, sum);
  }

  /** The slots that it reads. */
  public Set<Integer> slots() {
    return Collections.unmodifiableSet(weights.keySet());
  }

  /** How far it moves when the slots move by so much. */
  public double shift(double[] ofSlots) {
    return weights.entrySet().stream()
        .mapToDouble(term -> term.getValue() * ofSlots[term.getKey()])
        .sum();
  }

  /** The weights a for which it is a'u. */
  public double[] weightsOn(Standardisation coordinates) {
    double[] sum = new double[coordinates.width() + 1];
    sum[0] = constant;
    weights.forEach((slot, weight) -> Kernels.addScaled(sum, weight, coordinates.weightsOf(slot)));
    return sum;
  }

  /** Its mean over the rows. */
  public double mean(Moments moments) {
    double mean = constant;
    for (Map.Entry<Integer, Double> term : weights.entrySet()) {
      mean += term.getValue() * moments.mean(term.getKey());
    }
    return mean;
  }

  /** Its covariance with another, with divisor n. */
  public double covariance(Combination other, Moments moments) {
    double sum = 0;
    for (Map.Entry<Integer, Double> a : weights.entrySet()) {
      for (Map.Entry<Integer, Double> b : other.weights.entrySet()) {
        sum += a.getValue() * b.getValue() * moments.covariance(a.getKey(), b.getKey());
      }
    }
    return sum;
  }

  /** The sum over the rows of its product with another: a count, if both are indicators. */
  public double productSum(Combination other, Moments moments) {
    return (double) moments.n()
        * (covariance(other, moments) + mean(moments) * other.mean(moments));
  }

  /** Its value in each row. */
  public double[] values(Rows rows) {
    double[] values = new double[rows.count()];
    Arrays.fill(values, constant);
    weights.forEach((slot, weight) -> Kernels.addScaled(values, weight, rows.slot(slot)));
    return values;
  }
}
