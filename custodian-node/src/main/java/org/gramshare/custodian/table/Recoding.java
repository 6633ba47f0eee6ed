package org.gramshare.custodian.table;

import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.custodian.source.DecimalMark;
import org.gramshare.custodian.source.Grid;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.shared.data.Levels;

/** The levels that a factor's cells stand for, as its spec's {@code recode} says. */
final class Recoding {
  private static final Pattern PADDED = Pattern.compile("(-?(?:0|[1-9]\\d*))[.,]0+");
  private static final Pattern DECIMAL = Pattern.compile("-?(0|[1-9]\\d*)\\.\\d+");

  private final ColumnSpec spec;
  private final Map<String, String> keys = new HashMap<>();

  Recoding(ColumnSpec spec) {
    this.spec = spec;
    spec.recodedLevels().keySet().forEach(key -> keys.put(asNumber(key), key));
    spec.recodedLevels()
        .keySet()
        .forEach(key -> keys.put(Normalizer.normalize(Grid.trim(key), Normalizer.Form.NFC), key));
  }

  /** How a code that the spec writes would be spelled, if the source held it as a number. */
  static String asNumber(String code) {
    double number = DECIMAL.matcher(code).matches() ? DecimalMark.POINT.parse(code) : Double.NaN;
    return Double.isFinite(number) ? Levels.plain(number) : code;
  }

  /** 1.0 is 1, as pandas and Excel write it. But 01 and 250.10 are codes of their own. */
  static String unpadded(String label) {
    Matcher padded = PADDED.matcher(label);
    return padded.matches() ? padded.group(1) : label;
  }

  private String key(String label) {
    return keys.getOrDefault(keys.containsKey(label) ? label : unpadded(label), label);
  }

  boolean covers(String label) {
    return !keys.isEmpty() && spec.recodedLevels().containsKey(key(label));
  }

  /** The level of a cell's label, which is the label itself unless it is recoded. */
  String level(String label) {
    return keys.isEmpty() ? label : spec.recodedLevels().getOrDefault(key(label), label);
  }

  /**
   * Whether a code for missing names the level that a cell was recoded to. A number never does: it
   * is the source's own code, which another cell may well be recoded to.
   */
  boolean isMissingLevel(String level) {
    return spec.missingCodes().contains(level) && Double.isNaN(DecimalMark.POINT.parse(level));
  }

  /** The spec's cells that none of these labels is. */
  List<String> unused(Collection<String> labels) {
    List<String> used = labels.stream().map(this::key).toList();
    return spec.recodedLevels().keySet().stream().filter(key -> !used.contains(key)).toList();
  }
}
