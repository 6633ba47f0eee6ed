package org.gramshare.custodian.source;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * REDCap's missing data codes. They are a setting of the project that its dictionary leaves out, so
 * these are the ones that REDCap suggests, and those that the spec adds.
 */
final class RedcapMissingCodes {
  private static final Set<String> SUGGESTED =
      Set.of(
          "NI", "INV", "UNK", "NASK", "ASKU", "NAV", "MSK", "NA", "NAVU", "NP", "QS", "QI", "TRC",
          "UNC", "DER", "PINF", "NINF", "OTH");

  /** An export of labels writes a code as in "Unknown (UNK)". */
  private static final Pattern LABELLED = Pattern.compile(".* \\(([\\w.-]+)\\)");

  private final Set<String> declared = new HashSet<>();
  private final Set<Double> numbers = new HashSet<>();

  RedcapMissingCodes(Map<String, String> options) {
    for (String code : options.getOrDefault("missing-codes", "").split(",", -1)) {
      if (!code.isBlank()) {
        declared.add(code.strip());
        numbers.add(DecimalMark.POINT.parse(code.strip()));
      }
    }
  }

  Set<String> all() {
    Set<String> all = new HashSet<>(SUGGESTED);
    all.addAll(declared);
    return all;
  }

  /** A field's own choice is never a code for missing. */
  boolean meansMissing(RedcapField field, Object cell) {
    if (!field.allowsMissingCodes()) {
      return false;
    }
    if (!(cell instanceof String text)) {
      return numbers.contains(cell);
    }
    if (field.choices().containsKey(text) || field.choices().containsValue(text)) {
      return false;
    }
    Matcher labelled = LABELLED.matcher(text);
    String code = text.endsWith(")") && labelled.matches() ? labelled.group(1) : text;
    return declared.contains(code) || (SUGGESTED.contains(code) && !field.isFreeText());
  }
}
