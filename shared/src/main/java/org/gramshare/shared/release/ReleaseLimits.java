package org.gramshare.shared.release;

import java.util.Optional;
import org.gramshare.shared.data.Schema;

/** The most that a release may hold. A node publishes no more, and a client accepts no more. */
public final class ReleaseLimits {
  /** Columns, and also slots after dummy coding. */
  public static final int MAX_COLUMNS = 1_000;

  /** Rows in the sample. */
  public static final int MAX_SAMPLE_ROWS = 2_000_000;

  /** Rows × slots in the sample: 400 MB as doubles. */
  public static final long MAX_SAMPLE_VALUES = 50_000_000;

  /** Bytes in one header, chunk or trailer. */
  public static final int MAX_PART_BYTES = 8 << 20;

  private ReleaseLimits() {}

  /** Why so many Gram matrices would not fit in a header beside all else, if they would not. */
  public static Optional<String> excessOfMatrices(Schema schema, int matrices) {
    long bytes = (long) matrices * Double.BYTES * schema.width() * (schema.width() + 3) / 2;
    return bytes > MAX_PART_BYTES / 4 * 3
        ? Optional.of("%,d Gram matrices of %,d columns".formatted(matrices, schema.width()))
        : Optional.empty();
  }

  /** Why a sample of this shape is too large, if it is. */
  public static Optional<String> excess(Schema schema, long rows) {
    int width = Math.max(schema.width(), schema.columns().size());
    if (width > MAX_COLUMNS) {
      return Optional.of(
          "%,d columns after dummy coding, and the limit is %,d".formatted(width, MAX_COLUMNS));
    }
    if (rows > MAX_SAMPLE_ROWS || rows * width > MAX_SAMPLE_VALUES) {
      return Optional.of(
          "a sample of %,d rows by %,d columns, and the limits are %,d rows and %,d values"
              .formatted(rows, width, MAX_SAMPLE_ROWS, MAX_SAMPLE_VALUES));
    }
    return Optional.empty();
  }
}
