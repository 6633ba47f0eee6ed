package org.gramshare.custodian.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A column's texts, and the cell that stands for each: a NaN whose low bits are the text's place in
 * the order first seen. Once there are too many to be levels, the bits are a hash instead.
 */
final class Texts {
  /** The NaN that stands for no text, and so for a missing cell. */
  static final long NAN_BITS = Double.doubleToRawLongBits(Double.NaN);

  /** Set in the low bits when they hold a hash. */
  private static final long HASHED = 1L << 50;

  private final LevelLookup declared;
  private final Map<String, Integer> codes = new LinkedHashMap<>();
  private final List<String> normalised = new ArrayList<>();

  /** A level that the spec declares is kept, however many other texts there are. */
  Texts(LevelLookup declared) {
    this.declared = declared;
  }

  /** The cell of a text that is kept, or else a missing one. */
  double known(String text) {
    Integer code = codes.get(text);
    return code == null ? Double.NaN : cell(code);
  }

  /** The cell of a text that is not known. */
  double add(String text) {
    if (isFull() && declared.indexOf(text) < 0) {
      return hashed(text);
    }
    codes.put(text, normalised.size());
    normalised.add(Normalizer.normalize(text, Normalizer.Form.NFC));
    return cell(normalised.size() - 1);
  }

  private boolean isFull() {
    return normalised.size() > Tally.CAPACITY;
  }

  /** Adds the texts of later rows, and returns how their cells are to be spelled. */
  Respelling absorb(Texts later) {
    SortedMap<Long, Long> changed = new TreeMap<>();
    if (later.isFull()) {
      codes.forEach(
          (text, code) -> {
            if (!later.codes.containsKey(text)) {
              changed.put(Double.doubleToRawLongBits(hashed(text)), bits(code));
            }
          });
    }
    later.codes.forEach(
        (text, code) -> {
          long own = Double.doubleToRawLongBits(codes.containsKey(text) ? known(text) : add(text));
          if (own != bits(code)) {
            changed.put(bits(code), own);
          }
        });
    return Respelling.of(changed);
  }

  /** The text of a cell. Every hashed one is shown as the last that was kept in any case. */
  String of(double cell) {
    return normalised.get(isHashed(cell) ? Tally.CAPACITY : (int) code(cell));
  }

  /** Those that are kept, in the order first seen. */
  List<String> all() {
    return normalised;
  }

  /** A text's place in {@link #all}, unless it is hashed. */
  static long code(double cell) {
    return Double.doubleToRawLongBits(cell) - NAN_BITS - 1;
  }

  static boolean isHashed(double cell) {
    return code(cell) >= HASHED;
  }

  /** FNV-1a. It only has to tell whether two cells are the same. */
  private static double hashed(String text) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
    }
    return cell(HASHED | ((hash ^ (hash << 32)) >>> 14));
  }

  private static double cell(long code) {
    return Double.longBitsToDouble(bits(code));
  }

  private static long bits(long code) {
    return NAN_BITS + 1 + code;
  }
}
