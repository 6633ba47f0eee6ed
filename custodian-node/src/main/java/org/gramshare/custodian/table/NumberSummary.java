package org.gramshare.custodian.table;

import java.util.List;
import java.util.stream.DoubleStream;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.jspecify.annotations.Nullable;

/** The count, mean and extremes of some numbers, and whether all are whole. */
final class NumberSummary {
  private long count;
  private double sum;
  private boolean whole = true;
  private double least = Double.POSITIVE_INFINITY;
  private double nextLeast = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;
  private double nextMost = Double.NEGATIVE_INFINITY;

  static NumberSummary of(double[] values) {
    NumberSummary summary = new NumberSummary();
    for (double value : values) {
      summary.add(value);
    }
    return summary;
  }

  void add(double value) {
    count++;
    sum += value;
    if (whole && value != Math.rint(value)) {
      whole = false;
    }
    if (value < nextLeast && value != least) {
      nextLeast = Math.max(least, value);
      least = Math.min(least, value);
    }
    if (value > nextMost && value != most) {
      nextMost = Math.min(most, value);
      most = Math.max(most, value);
    }
  }

  /** Adds the other's numbers to this, and returns this. */
  NumberSummary merge(NumberSummary other) {
    long totalCount = count + other.count;
    double totalSum = sum + other.sum;
    DoubleStream.of(other.least, other.nextLeast, other.most, other.nextMost)
        .filter(Double::isFinite)
        .forEach(this::add);
    count = totalCount;
    sum = totalSum;
    whole &= other.whole;
    return this;
  }

  /** The narrowest numeric column that holds these values. */
  Column column(String name, ColumnSpec spec, @Nullable Derivation derivation) {
    Column shape = Column.describing(name, new double[] {least, most});
    return new Column(
        name,
        whole ? shape.type() : Column.Type.NUMBER,
        List.of(),
        shape.sign(),
        spec.label(),
        spec.unit(),
        derivation);
  }

  long count() {
    return count;
  }

  double mean() {
    return sum / (double) count;
  }

  boolean whole() {
    return whole;
  }

  double least() {
    return least;
  }

  double nextLeast() {
    return nextLeast;
  }

  double most() {
    return most;
  }

  double nextMost() {
    return nextMost;
  }
}
