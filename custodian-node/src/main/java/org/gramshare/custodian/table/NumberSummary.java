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
    summary.add(values, values.length);
    return summary;
  }

  /**
   * Adds the first so many values, passing over those that are not numbers. Returns how many it
   * added.
   */
  int add(double[] values, int length) {
    int added = 0;
    double total = 0;
    for (int i = 0; i < length; i++) {
      double value = values[i];
      if (!Double.isNaN(value)) {
        added++;
        total += value;
        if ((value < nextLeast && value != least) || (value > nextMost && value != most)) {
          widen(value);
        }
      }
    }
    count += added;
    sum += total;
    for (int i = 0; i < length && whole; i++) {
      whole = Double.isNaN(values[i]) || values[i] == Math.rint(values[i]);
    }
    return added;
  }

  private void widen(double value) {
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
    DoubleStream.of(other.least, other.nextLeast, other.most, other.nextMost)
        .filter(Double::isFinite)
        .forEach(this::widen);
    count += other.count;
    sum += other.sum;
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
