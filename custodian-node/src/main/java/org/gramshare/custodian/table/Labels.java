package org.gramshare.custodian.table;

import static org.gramshare.custodian.source.DecimalMark.UNKNOWN;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.plan.PlannedColumn;

/** What the words of a level mean, as far as remedies need to know. */
public final class Labels {
  /** The level that {@code missing: level} makes. */
  public static final String MISSING = PlannedColumn.MISSING;

  private static final Pattern UNKNOWN =
      Pattern.compile(
          "(?i)\\(?(missing|unk|unknown(/invalid)?|unspecified|undetermined|not (known|recorded|stated|done|assessed|measured|available|reported)"
              + "|do(n'?t| not) know|refused|declined|pending|h(a?)emoly[sz]ed|qns|n\\.[ad]\\.|-+|#(div/0|value|ref|num)!)\\)?");

  private Labels() {}

  /** Whether it says that the value is not known. A lone U does not: it may be "unconscious". */
  public static boolean meansUnknown(String label) {
    return UNKNOWN.matcher(label).matches();
  }

  /** What is left of a label without its case and spacing. */
  public static String gist(String label) {
    return label.toLowerCase(Locale.ROOT).replaceAll("\\h", "");
  }

  /** Of levels that include a yes and a no in words, the others, such as U. Otherwise none. */
  public static List<String> besideYesAndNo(List<String> levels) {
    List<Boolean> answers =
        levels.stream()
            .filter(level -> !level.equals("0") && !level.equals("1"))
            .flatMap(level -> Levels.truth(level).stream())
            .distinct()
            .toList();
    return answers.size() < 2
        ? List.of()
        : levels.stream().filter(level -> Levels.truth(level).isEmpty()).toList();
  }
}
