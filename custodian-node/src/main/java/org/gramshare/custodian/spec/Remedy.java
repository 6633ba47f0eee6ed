package org.gramshare.custodian.spec;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.io.StringReader;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.Setting;

/**
 * One line for the {@code remedies} list at the end of a spec. Later lines win, so remedies can be
 * appended without editing what is there.
 *
 * @param yaml a flow mapping, such as <code>{column: age, top: 90}</code>
 * @param doubt what the steward should check before accepting it, or empty
 */
public record Remedy(String yaml, String doubt) implements Serializable {

  /** A remedy that takes no judgement. */
  public Remedy(String yaml) {
    this(yaml, "");
  }

  /** The same remedy, with something for the steward to check. */
  public Remedy doubting(String what) {
    return new Remedy(yaml, what);
  }

  /** Leaves out a column or a derived term. */
  public static Remedy leaveOut(String name) {
    return on(name, "release: false");
  }

  /** The setting that merges levels. */
  public static String merging(Map<String, List<String>> groups) {
    return groups.entrySet().stream()
        .map(group -> quote(group.getKey()) + ": " + list(group.getValue()))
        .collect(joining(", ", "merge: {", "}"));
  }

  /** Gives a column settings, which are already YAML. */
  public static Remedy on(String column, String settings) {
    return new Remedy("{column: " + quote(column) + ", " + settings + "}");
  }

  /** Sets the size of the sample. */
  public static Remedy rows(long count) {
    return new Remedy("{rows: " + count + "}");
  }

  /** The lines to append to a spec, under its {@code remedies:}. */
  public static String lines(Collection<Remedy> remedies) {
    return remedies.stream()
        .distinct()
        .map(remedy -> "  - " + remedy.line() + "\n")
        .collect(joining());
  }

  /** The column or term that it is about, if it is about one. */
  public Optional<String> column() {
    return setting().find("column").map(Setting::text);
  }

  /** Whether all that it does is to leave a column or a term out. */
  public boolean leavesOut() {
    return column().filter(name -> yaml.equals(leaveOut(name).yaml)).isPresent();
  }

  /** Whether it sets the size of the sample. */
  public boolean isOfSampleSize() {
    return setting().find("rows").isPresent();
  }

  Setting setting() {
    return Setting.parse("a remedy", new StringReader(yaml));
  }

  /** The mapping, with its doubt as a comment. */
  public String line() {
    return doubt.isEmpty() ? yaml : yaml + "  # check: " + Escapes.terminal(doubt);
  }

  /** Text as a YAML scalar. */
  public static String quote(String text) {
    return Setting.quote(text);
  }

  /** Texts as a YAML list. */
  public static String list(Collection<String> texts) {
    return Setting.list(texts);
  }
}
