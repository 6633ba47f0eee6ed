package org.gramshare.plugins.adsgan;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Coded rows in Java's memory, one after another. */
final class Batch {
  private final int rows;
  private final int width;
  private final float[] values;

  /** All zero. */
  Batch(int rows, int width) {
    this.rows = rows;
    this.width = width;
    this.values = new float[Math.multiplyExact(rows, width)];
  }

  /** Independent normal values around zero. */
  static Batch normal(int rows, int width, double deviation, RandomGenerator random) {
    Batch batch = new Batch(rows, width);
    for (int i = 0; i < batch.values.length; i++) {
      batch.values[i] = (float) (deviation * random.nextGaussian());
    }
    return batch;
  }

  int rows() {
    return rows;
  }

  int width() {
    return width;
  }

  /** The array itself. */
  float[] values() {
    return values;
  }

  float get(int row, int slot) {
    return values[row * width + slot];
  }

  void set(int row, int slot, double value) {
    values[row * width + slot] = (float) value;
  }

  boolean isFinite() {
    return IntStream.range(0, values.length).allMatch(i -> Float.isFinite(values[i]));
  }
}
