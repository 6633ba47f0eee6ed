package org.gramshare.shared.data;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.gramshare.shared.Internal;
import org.jspecify.annotations.Nullable;

/** How levels sort, and which of them spell yes or no. */
@Internal
public final class Levels {
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?");
  private static final Set<String> YES = Set.of("yes", "y", "true", "t", "1");
  private static final Set<String> NO = Set.of("no", "n", "false", "f", "0");

  /** Numbers by value, then words without regard to case, as R sorts in an English locale. */
  public static final Comparator<String> ORDER =
      Comparator.comparing(
              Levels::number, Comparator.nullsLast(Comparator.<BigDecimal>naturalOrder()))
          .thenComparing(String.CASE_INSENSITIVE_ORDER)
          .thenComparing(Comparator.<String>reverseOrder());

  private Levels() {}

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

  private static @Nullable BigDecimal number(String level) {
    return NUMBER.matcher(level).matches() ? new BigDecimal(level) : null;
  }
}
