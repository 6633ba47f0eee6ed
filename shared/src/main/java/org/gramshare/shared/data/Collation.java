package org.gramshare.shared.data;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;

/**
 * Text in the order of R's {@code sort} in an English locale. The JDK's collator will not do,
 * because it skips spaces and hyphens.
 */
final class Collation {
  /** By letters, then by accents, and then lower case first. */
  static final Comparator<String> ENGLISH =
      Comparator.comparing(Collation::weights, Arrays::compare)
          .thenComparing(Collation::decomposed)
          .thenComparing(Comparator.<String>reverseOrder());

  /** The usual signs, in Unicode's default order. All come before the digits. */
  private static final String SIGNS = "\t\n\r _-–—,;:!?.'’\"()[]{}@*/\\&#%`^°+±<=>|~−≤≥$£€";

  /** Letters that Unicode does not decompose, with those that they sort beside. */
  private static final Map<Integer, String> PLAIN_LETTERS =
      Map.of(
          (int) 'ß', "ss", (int) 'æ', "ae", (int) 'œ', "oe", (int) 'ø', "o", (int) 'ł', "l",
          (int) 'đ', "d", (int) 'ð', "d", (int) 'ħ', "h");

  private Collation() {}

  /** Whether the text is empty or starts with a sign. */
  static boolean precedesDigits(String text) {
    return text.isEmpty() || weight(text.codePointAt(0)) < '0';
  }

  private static int[] weights(String text) {
    return decomposed(text)
        .codePoints()
        .filter(point -> Character.getType(point) != Character.NON_SPACING_MARK)
        .flatMap(point -> PLAIN_LETTERS.getOrDefault(point, Character.toString(point)).codePoints())
        .map(Collation::weight)
        .toArray();
  }

  private static int weight(int point) {
    int sign = SIGNS.indexOf(point);
    return sign < 0 ? point : sign - SIGNS.length();
  }

  private static String decomposed(String text) {
    return Normalizer.normalize(text.toLowerCase(Locale.ROOT), Normalizer.Form.NFD);
  }
}
