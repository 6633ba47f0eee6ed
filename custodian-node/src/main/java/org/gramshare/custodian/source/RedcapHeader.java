package org.gramshare.custodian.source;

import static org.gramshare.custodian.source.RedcapDictionary.gist;
import static org.gramshare.custodian.source.RedcapField.ADDED;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramshare.shared.GramshareException;

/** Finds the field behind each column of a REDCap export, whose header has names or labels. */
final class RedcapHeader {
  static final String EVENT = "redcap_event_name";
  static final String INSTRUMENT = "redcap_repeat_instrument";
  static final String INSTANCE = "redcap_repeat_instance";

  /** Stands for the form of the columns that belong to the whole record. */
  static final String RECORD = "";

  /** Stands for the form of the columns that the dictionary does not know. */
  static final String UNLISTED = "unlisted";

  private static final Map<String, String> STATUSES =
      Map.of("0", "Incomplete", "1", "Unverified", "2", "Complete");

  private final String source;
  private final List<RedcapField> fields;

  /** Every column that the project can export, in the order of a full export. */
  private final Map<String, Column> possible = new LinkedHashMap<>();

  private final Map<String, List<Column>> byHeading = new HashMap<>();

  /**
   * A column of the export.
   *
   * @param code its choice if it is a checkbox, or the missing code that it stands for, or empty
   */
  record Column(String name, RedcapField field, String code) {
    boolean isBox() {
      return field.choices().containsKey(code);
    }

    boolean isMissingBox() {
      return !code.isEmpty() && !isBox();
    }

    String label() {
      return isBox()
          ? field.label().replaceFirst(":$", "") + ": " + field.choices().get(code)
          : field.label();
    }
  }

  RedcapHeader(String source, List<RedcapField> fields, Set<String> missingCodes) {
    this.source = source;
    this.fields = fields;
    add(fields.get(0), fields.get(0).label());
    add(RedcapField.unlisted(EVENT, RECORD, ADDED, "", false), "Event Name");
    add(RedcapField.unlisted(INSTRUMENT, RECORD, ADDED, "", false), "Repeat Instrument");
    add(RedcapField.unlisted(INSTANCE, RECORD, ADDED, "", false), "Repeat Instance");
    add(
        RedcapField.unlisted("redcap_data_access_group", RECORD, ADDED, "", false),
        "Data Access Group");
    add(
        RedcapField.unlisted("redcap_survey_identifier", RECORD, ADDED, "", true),
        "Survey Identifier");
    for (String form : fields.stream().map(RedcapField::form).distinct().toList()) {
      add(RedcapField.unlisted(form + "_timestamp", form, ADDED, "", true), "Survey Timestamp");
      fields.stream()
          .skip(1)
          .filter(field -> field.form().equals(form))
          .forEach(field -> addListed(field, missingCodes));
      add(
          new RedcapField(
              form + "_complete",
              form,
              RedcapField.STATUS,
              "Status of the form " + form,
              STATUSES,
              "",
              false,
              false),
          "Complete?");
    }
  }

  /** Whether these names are those of a REDCap export. */
  static boolean resembles(List<String> names) {
    return names.stream()
        .anyMatch(
            name -> name.matches("redcap_\\w+|[a-z]\\w*___\\w+|Repeat Instrument|Complete\\?"));
  }

  private void addListed(RedcapField field, Set<String> missingCodes) {
    if (!field.isCheckbox()) {
      add(field, field.label());
      return;
    }
    field
        .choices()
        .forEach(
            (code, label) ->
                add(
                    new Column(field.boxName(code), field, code),
                    "%s (choice=%s)".formatted(field.label(), label)));
    for (String code : missingCodes) {
      possible.putIfAbsent(field.boxName(code), new Column(field.boxName(code), field, code));
    }
  }

  private void add(RedcapField field, String heading) {
    add(new Column(field.name(), field, ""), heading);
  }

  private void add(Column column, String heading) {
    possible.put(column.name(), column);
    byHeading.computeIfAbsent(gist(heading), unused -> new ArrayList<>()).add(column);
  }

  /** Whether the header has the fields' labels in place of their names. */
  boolean hasLabels(List<String> header) {
    return header.stream().filter(possible::containsKey).count()
        < header.stream().filter(heading -> byHeading.containsKey(gist(heading))).count();
  }

  List<Column> match(List<String> header) {
    RedcapField id = fields.get(0);
    boolean labels = hasLabels(header);
    if (header.stream()
        .noneMatch(name -> labels ? gist(name).equals(gist(id.label())) : name.equals(id.name()))) {
      throw MALFORMED_TABLE
          .error(
              "%s has no column '%s', which the dictionary gives as the record's id. Export it too, and check that both files are of one project."
                  .formatted(source, id.name()))
          .with("file", source)
          .with("column", id.name());
    }
    return labels ? byLabels(header) : header.stream().map(this::byName).toList();
  }

  /** A box that is no longer a choice identifies if its field does. */
  private Column byName(String name) {
    Column known = possible.get(name);
    if (known != null) {
      return known;
    }
    boolean marked =
        fields.stream()
            .anyMatch(field -> field.identifies() && name.startsWith(field.name() + "___"));
    return new Column(name, RedcapField.unlisted(name, UNLISTED, "text", "", marked), "");
  }

  /**
   * Labels repeat, as "Complete?" does. A repeated one is told apart only if all its columns are
   * there, and the whole header is in the dictionary's order.
   */
  private List<Column> byLabels(List<String> header) {
    List<String> headings = header.stream().map(RedcapDictionary::gist).toList();
    List<String> order = List.copyOf(possible.keySet());
    List<Column> columns = new ArrayList<>();
    boolean repeats = false;
    for (int j = 0; j < header.size(); j++) {
      List<Column> candidates = byHeading.getOrDefault(headings.get(j), List.of());
      if (headings.get(j).equals(gist("Survey Timestamp"))) {
        // Only some forms are surveys. The time stands before the form's first field.
        int before = columns.isEmpty() ? 0 : order.indexOf(columns.get(j - 1).name());
        String heading = header.get(j);
        columns.add(
            candidates.stream()
                .filter(column -> order.indexOf(column.name()) > before)
                .findFirst()
                .orElseThrow(() -> unmatched(heading)));
      } else if (candidates.size() == Collections.frequency(headings, headings.get(j))) {
        columns.add(candidates.get(Collections.frequency(headings.subList(0, j), headings.get(j))));
        repeats |= candidates.size() > 1;
      } else {
        throw unmatched(header.get(j));
      }
    }
    List<Column> ofForms =
        columns.stream().filter(column -> !column.field().type().equals(ADDED)).toList();
    for (int j = 1; repeats && j < ofForms.size(); j++) {
      if (order.indexOf(ofForms.get(j).name()) < order.indexOf(ofForms.get(j - 1).name())) {
        throw unmatched(ofForms.get(j).label());
      }
    }
    return columns;
  }

  private GramshareException unmatched(String heading) {
    return MALFORMED_TABLE
        .error(
            "%s is headed by labels, and the dictionary does not show which field '%.80s' is. In REDCap, export it as 'CSV (raw data)'."
                .formatted(source, heading))
        .with("file", source);
  }
}
