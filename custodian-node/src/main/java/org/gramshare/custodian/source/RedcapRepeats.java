package org.gramshare.custodian.source;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.SPEC_INCOMPLETE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Chooses one entry of each form for each record, where events and repeating instruments give it
 * several. The spec's {@code event} and {@code instance} choose for every form, and {@code
 * event.FORM} and {@code instance.FORM} for one.
 */
final class RedcapRepeats {
  private static final Pattern ARM = Pattern.compile("_arm_(\\d+)[a-z]*$|\\(Arm (\\d+):");

  private final String source;
  private final Map<String, String> options;
  private final Set<String> events;
  private final Consumer<String> remarks;

  /** The lines that the spec lacks. */
  private final List<String> needed = new ArrayList<>();

  /** Takes the export's events, and the dictionary's forms. */
  RedcapRepeats(
      String source,
      Map<String, String> options,
      Set<String> events,
      Collection<String> forms,
      Consumer<String> remarks) {
    this.source = source;
    this.options = options;
    this.events = events;
    this.remarks = remarks;
    for (String key : options.keySet()) {
      String[] parts = key.split("\\.", 2);
      if (parts.length > 1 && !forms.contains(parts[1])) {
        throw BAD_SETTING.error(
            "The spec's source has '%s', but the export has no form '%s'. Its forms are: %s."
                .formatted(key, parts[1], String.join(", ", forms)));
      }
      if (parts[0].equals("event")) {
        named(key);
      } else if (parts[0].equals("instance")) {
        Sources.choice(options, key, "first", "last");
      }
    }
  }

  /** The events under a key: one, or one for each arm with commas between. */
  private List<String> named(String key) {
    String list = options.getOrDefault(key, "");
    List<String> named =
        events.contains(list)
            ? List.of(list)
            : Arrays.stream(list.split(",", -1)).map(String::strip).toList();
    for (String event : named) {
      if (!events.contains(event)) {
        throw BAD_SETTING.error(
            "The spec's %s names '%s', which is not an event of %s. %s."
                .formatted(
                    key,
                    event,
                    source,
                    events.isEmpty()
                        ? "It has none"
                        : "Its events are: " + String.join(", ", events)));
      }
    }
    return named;
  }

  /**
   * Each record's entry, which is an empty one only if it has no other. Valid only if {@link
   * #finish} returns.
   */
  Map<String, RedcapEntry> choose(String form, RedcapForm whole) {
    List<RedcapEntry> filled = whole.entries().stream().filter(whole::holdsData).toList();
    Set<String> used = filled.stream().map(RedcapEntry::event).collect(toSet());
    List<String> held =
        events.isEmpty() ? List.of("") : events.stream().filter(used::contains).toList();
    List<String> chosen = events(form, held);
    Map<String, RedcapEntry> taken = chooseInstances(form, filled, chosen);
    if (chosen.isEmpty() && !held.isEmpty()) {
      remarks.accept(
          "The form '%s' has no data at the chosen event, so its columns are empty. 'source: {event.%s: EVENT}' reads it at one of: %s."
              .formatted(form, form, ValueLabels.some(held)));
    }
    whole.entries().stream()
        .filter(entry -> chosen.contains(entry.event()))
        .forEach(entry -> taken.putIfAbsent(entry.record(), entry));
    return taken;
  }

  private Map<String, RedcapEntry> chooseInstances(
      String form, List<RedcapEntry> entries, List<String> chosen) {
    Map<String, List<RedcapEntry>> byRecord =
        entries.stream()
            .filter(entry -> chosen.contains(entry.event()))
            .collect(groupingBy(RedcapEntry::record, LinkedHashMap::new, toList()));
    String instance =
        options.getOrDefault("instance." + form, options.getOrDefault("instance", ""));
    Map<String, RedcapEntry> taken = new HashMap<>();
    byRecord.forEach(
        (record, own) -> {
          own.sort(Comparator.comparingInt(RedcapEntry::instance));
          checkDistinct(form, own);
          taken.put(record, own.get(instance.equals("last") ? own.size() - 1 : 0));
        });
    long repeating = byRecord.values().stream().filter(own -> own.size() > 1).count();
    if (repeating > 0 && instance.isEmpty()) {
      needed.add(
          "instance.%s: first  # or last; it repeats in %,d of the records"
              .formatted(form, repeating));
    }
    if (repeating > 0 || (!events.isEmpty() && !taken.isEmpty())) {
      remarks.accept(
          "The form '%s' was read%s%s, which is %,d of its %,d entries."
              .formatted(
                  form,
                  events.isEmpty() ? "" : " at " + String.join(" and ", chosen),
                  repeating > 0 ? " in its " + instance + " instance" : "",
                  taken.size(),
                  entries.size()));
    }
    return taken;
  }

  /** A form that has one event in each arm leaves nothing to choose. */
  private List<String> events(String form, List<String> held) {
    if (options.containsKey("event." + form)) {
      return named("event." + form).stream().filter(held::contains).toList();
    }
    Map<String, String> firstOfArms = new LinkedHashMap<>();
    held.forEach(event -> firstOfArms.putIfAbsent(arm(event), event));
    if (firstOfArms.size() == held.size()) {
      return held;
    }
    if (options.containsKey("event")) {
      return named("event").stream().filter(held::contains).toList();
    }
    needed.add(
        "event.%s: \"%s\"  # its events: %s"
            .formatted(form, String.join(", ", firstOfArms.values()), String.join(", ", held)));
    return List.copyOf(firstOfArms.values());
  }

  private static String arm(String event) {
    Matcher arm = ARM.matcher(event);
    return !arm.find() ? "" : arm.group(1) != null ? arm.group(1) : arm.group(2);
  }

  private void checkDistinct(String form, List<RedcapEntry> own) {
    for (int i = 1; i < own.size(); i++) {
      RedcapEntry one = own.get(i - 1);
      RedcapEntry other = own.get(i);
      if (!one.event().equals(other.event())) {
        throw SPEC_INCOMPLETE
            .error(
                "Rows %d and %d of %s give one record the form '%s' at both %s and %s. Choose one, as in 'source: {event.%s: \"%s\"}'."
                    .formatted(
                        one.row(),
                        other.row(),
                        source,
                        form,
                        one.event(),
                        other.event(),
                        form,
                        one.event()))
            .with("file", source);
      }
      if (one.instance() == other.instance()) {
        throw MALFORMED_TABLE
            .error(
                "Rows %d and %d of %s both hold the form '%s' of one record. Export it again, with its columns %s and %s."
                    .formatted(
                        one.row(),
                        other.row(),
                        source,
                        form,
                        RedcapHeader.EVENT,
                        RedcapHeader.INSTANCE))
            .with("file", source)
            .with("row", other.row());
      }
    }
  }

  /** Throws if a choice is still to be made, with the lines that make it. */
  void finish() {
    if (!needed.isEmpty()) {
      throw SPEC_INCOMPLETE
          .error(
              ("%s has several rows for a record, and a table has one for each person. Choose among them"
                      + " in a spec, and name it with --spec:\nversion: 1\nsource:\n%s'event' or 'instance'"
                      + " alone chooses for every form.")
                  .formatted(
                      source, needed.stream().map(line -> "  " + line + "\n").collect(joining())))
          .with("file", source);
    }
  }
}
