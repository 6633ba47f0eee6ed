package org.gramshare.shared.data;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.shared.Internal;
import org.jspecify.annotations.Nullable;

/** How levels sort, and which of them spell yes or no. */
@Internal
public final class Levels {
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?");
  private static final Set<String> YES = Set.of("yes", "y", "true", "t", "1", "checked");
  private static final Set<String> NO = Set.of("no", "n", "false", "f", "0", "unchecked");

  /**
   * An order for any labels. Those that start with a number go by its value, so {@code 0-1, 2, 3,
   * 4+} and {@code 5-9, 10-14} stay as written. The rest go as in R in an English locale: signs
   * before the numbers, and words after them.
   */
  public static final Comparator<String> ORDER =
      Comparator.comparingInt(Levels::sideOfNumbers)
          .thenComparing(
              Levels::leadingNumber, Comparator.nullsLast(Comparator.<BigDecimal>naturalOrder()))
          .thenComparing(Collation.ENGLISH);

  private Levels() {}

  /**
   * The order that R gives a factor of these levels. It is {@link #ORDER}, unless a level is text
   * that starts with a number: then all sort as text, and {@code 10-14} comes before {@code 5-9}.
   */
  public static Comparator<String> orderOf(Collection<String> levels) {
    return levels.stream()
            .anyMatch(level -> leadingNumber(level) != null && !NUMBER.matcher(level).matches())
        ? Collation.ENGLISH
        : ORDER;
  }

  /** What a level means, if it is one of the usual spellings of yes or no. */
  public static Optional<Boolean> truth(String level) {
    String word = level.toLowerCase(Locale.ROOT);
    return YES.contains(word) || NO.contains(word)
        ? Optional.of(YES.contains(word))
        : Optional.empty();
  }

  /** A number as a level or in a sentence: no exponent and no trailing zeros. */
  public static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  private static int sideOfNumbers(String level) {
    return leadingNumber(level) != null ? 0 : Collation.precedesDigits(level) ? -1 : 1;
  }

  private static @Nullable BigDecimal leadingNumber(String level) {
    Matcher number = NUMBER.matcher(level);
    return number.lookingAt() ? new BigDecimal(number.group()) : null;
  }
}
