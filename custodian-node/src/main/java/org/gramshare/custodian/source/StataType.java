package org.gramshare.custodian.source;

import static org.gramshare.custodian.source.BinaryInput.require;

import java.io.EOFException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * How Stata stores a variable. Each numeric type gives its largest values to missing: first the
 * plain one, then {@code .a} to {@code .z}.
 *
 * @param width its bytes in a row
 */
record StataType(Kind kind, int width) {
  private static final int LETTERS = 26;
  private static final float MISSING_FLOAT = 0x1p127f;
  private static final double MISSING_DOUBLE = 0x1p1023;

  /** Beyond this a power of ten is not an exact double. */
  private static final double EXACT_SCALE = 1e22;

  enum Kind {
    WHOLE,
    FLOAT,
    DOUBLE,
    TEXT,
    /** A strL, whose cell points at text that comes after the rows. */
    LONG_TEXT
  }

  static StataType of(int format, int code) throws EOFException {
    int numeric =
        format >= 117 ? 65_530 - code : format >= 111 ? code - 251 : "bilfd".indexOf(code);
    return switch (numeric) {
      case 0, 1, 2 -> new StataType(Kind.WHOLE, 1 << numeric);
      case 3 -> new StataType(Kind.FLOAT, Float.BYTES);
      case 4 -> new StataType(Kind.DOUBLE, Double.BYTES);
      default -> text(format >= 111 ? code : code - 127);
    };
  }

  private static StataType text(int code) throws EOFException {
    if (code == 32_768) {
      return new StataType(Kind.LONG_TEXT, Long.BYTES);
    }
    require(code > 0 && code <= 2_045);
    return new StataType(Kind.TEXT, code);
  }

  /** A numeric cell, as {@link LabelledFile.Row} gives it. */
  @Nullable Object number(ByteBuffer row, int offset, int format) {
    if (kind == Kind.FLOAT) {
      float value = row.getFloat(offset);
      return value < MISSING_FLOAT
          ? Double.valueOf(asTyped(value))
          : missing(value > MISSING_FLOAT);
    }
    if (kind == Kind.DOUBLE) {
      double value = row.getDouble(offset);
      return value < MISSING_DOUBLE ? Double.valueOf(value + 0.0) : missing(value > MISSING_DOUBLE);
    }
    int value =
        width == 1 ? row.get(offset) : width == 2 ? row.getShort(offset) : row.getInt(offset);
    long missing = (1L << (Byte.SIZE * width - 1)) - 1 - (format >= 113 ? LETTERS : 0);
    return value < missing ? Double.valueOf(value) : missing(value > missing);
  }

  private static @Nullable Object missing(boolean lettered) {
    return lettered ? LabelledFile.MISSING_CODE : null;
  }

  /** The number with the fewest decimals that is stored as this float: 1.1, not 1.10000002. */
  private static double asTyped(float stored) {
    for (double scale = 1; scale <= EXACT_SCALE; scale *= 10) {
      double typed = Math.rint(stored * scale) / scale;
      if ((float) typed == stored) {
        return typed + 0.0;
      }
    }
    return stored;
  }
}
