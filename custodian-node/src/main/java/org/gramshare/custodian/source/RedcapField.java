package org.gramshare.custodian.source;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A row of REDCap's data dictionary.
 *
 * @param choices each code's label, in the dictionary's order
 * @param marked whether the dictionary calls it an identifier
 * @param allowsMissingCodes false if it has the action tag {@code NOMISSING}
 */
record RedcapField(
    String name,
    String form,
    String type,
    String label,
    Map<String, String> choices,
    String validation,
    boolean marked,
    boolean allowsMissingCodes) {
  /** The type of the status that REDCap adds to each form. */
  static final String STATUS = "status";

  /** The type of a column that REDCap adds by itself. */
  static final String ADDED = "added";

  private static final Pattern PERSONAL =
      Pattern.compile("email|phone|mrn|ssn|zip|post(al)?_?code|nhs");

  /** A column that the dictionary does not list. */
  static RedcapField unlisted(String name, String form, String type, String label, boolean marked) {
    return new RedcapField(name, form, type, label, Map.of(), "", marked, false);
  }

  boolean isCheckbox() {
    return type.equals("checkbox");
  }

  /** Whether it has one of several labelled codes. */
  boolean isChoice() {
    return !choices.isEmpty() && !isCheckbox();
  }

  /** Whether someone types or picks it, so that a value shows that its form was filled in. */
  boolean isAnswered() {
    return !type.equals("calc") && !type.equals(ADDED);
  }

  /** Whether letters can be its value, and so need not be a code for missing. */
  boolean isFreeText() {
    return type.equals("text") && (validation.isEmpty() || validation.startsWith("alpha"));
  }

  boolean identifies() {
    return marked
        || type.equals("notes")
        || type.equals("file")
        || PERSONAL.matcher(validation).find();
  }

  /** The column of one of its boxes. */
  String boxName(String code) {
    return name + "___" + code.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "_");
  }
}
