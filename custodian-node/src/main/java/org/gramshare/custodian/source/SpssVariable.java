package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.gramshare.custodian.source.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A variable of an SPSS file, which later records of the dictionary add to. Its texts stay as
 * bytes, because the file names its encoding last.
 */
final class SpssVariable {
  /** A row is a run of slots, each a number or eight bytes of text. */
  static final int SLOT = 8;

  static final double SYSTEM_MISSING = -Double.MAX_VALUE;

  /** Longer text is stored as several variables, each with a byte of padding. */
  static final int SEGMENT = 255;

  private static final LocalDate EPOCH = LocalDate.of(1582, 10, 14);

  final String shortName;
  final Set<Object> missing = new HashSet<>();
  private final int slot;
  private final int format;
  private final String label;
  private double missingFrom = Double.NaN;
  private double missingTo = Double.NaN;
  String name;

  /** The bytes of its text, 0 for a number, or -1 for a record that only continues the last. */
  int width;

  /** Variables may share one map. */
  Map<Object, String> valueLabels = Map.of();

  /** Reads a variable record, after its type. */
  SpssVariable(BinaryInput input, int slot) throws IOException {
    this.slot = slot;
    width = input.int32();
    int labelled = input.int32();
    int missingCount = input.int32();
    require(width >= -1 && width <= SEGMENT && (labelled & ~1) == 0);
    require(missingCount >= -3 && missingCount <= 3 && missingCount != -1);
    format = input.int32();
    input.pass(Integer.BYTES); // The format for writing.
    shortName = unpadded(input.text(SLOT));
    name = shortName;
    label = labelled == 0 ? "" : input.text(input.int32());
    input.pass(-label.length() & 3);
    if (missingCount < 0) {
      missingFrom = input.float64();
      missingTo = input.float64();
    }
    for (int i = missingCount < 0 ? 2 : 0; i < Math.abs(missingCount); i++) {
      missing.add(code(input.block(SLOT)));
    }
  }

  static String unpadded(String text) {
    int end = text.length();
    while (end > 0 && (text.charAt(end - 1) == ' ' || text.charAt(end - 1) == 0)) {
      end--;
    }
    return text.substring(0, end);
  }

  /** The slots that its record and those that continue it take. */
  int slots() {
    return Math.max(1, (width + SLOT - 1) / SLOT);
  }

  /** A value that the dictionary labels or declares missing. */
  Object code(ByteBuffer stored) {
    return width == 0
        ? Double.valueOf(stored.getDouble(0) + 0.0)
        : unpadded(BinaryInput.text(stored));
  }

  LabelledFile.Variable decoded(StoredText text) {
    Map<Object, String> labels = new HashMap<>();
    valueLabels.forEach(
        (code, words) ->
            labels.put(code instanceof String raw ? text.decode(raw) : code, text.decode(words)));
    return new LabelledFile.Variable(text.decode(name), text.decode(label), labels, this::shown);
  }

  /** Its cell, as {@link LabelledFile.Row} gives it. */
  @Nullable Object value(ByteBuffer row, StoredText text) {
    if (width == 0) {
      double number = row.getDouble(SLOT * slot) + 0.0;
      if (number == SYSTEM_MISSING || Double.isNaN(number)) {
        return null;
      }
      return (number >= missingFrom && number <= missingTo) || missing.contains(number)
          ? LabelledFile.MISSING_CODE
          : Double.valueOf(number);
    }
    byte[] bytes = new byte[width];
    for (int from = 0; from < width; from += SEGMENT) {
      row.get(SLOT * slot + from + from / SEGMENT, bytes, from, Math.min(SEGMENT, width - from));
    }
    String raw = unpadded(new String(bytes, ISO_8859_1));
    return raw.isEmpty()
        ? null
        : missing.contains(raw) ? LabelledFile.MISSING_CODE : text.decode(raw);
  }

  /** Dates and times are seconds. The format's bytes are its type, its width and its decimals. */
  private String shown(double value) {
    double days = value / IsoText.SECONDS_A_DAY;
    return switch ((format >> 16) & 0xff) {
      // DATE, ADATE, JDATE, MOYR, QYR, WKYR, EDATE and SDATE
      case 20, 23, 24, 28, 29, 30, 38, 39 ->
          IsoText.isInCalendar(EPOCH, days)
              ? EPOCH.plusDays((long) Math.floor(days)).toString()
              : "";
      // DATETIME and YMDHMS
      case 22, 41 -> IsoText.isInCalendar(EPOCH, days) ? IsoText.moment(EPOCH, value) : "";
      // TIME, DTIME and MTIME
      case 21, 25, 40 -> IsoText.isInCalendar(EPOCH, days) ? IsoText.time(value) : "";
      // N
      case 16 -> Grid.zeroPadded(value, (format >> 8) & 0xff);
      default -> "";
    };
  }
}
