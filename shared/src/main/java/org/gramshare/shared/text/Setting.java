package org.gramshare.shared.text;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.BAD_SETTING;

import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.UnicodeReader;

/**
 * A value in a YAML file that a person wrote. Nothing is retyped on reading, so a level named
 * {@code no} or {@code 01} stays text, and every complaint names the file and the line.
 */
public final class Setting {
  private static final Pattern BARE = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_.+-]*");

  private final String file;
  private final String name;
  private final Node node;

  private Setting(String file, String name, Node node) {
    this.file = file;
    this.name = name;
    this.node = node;
  }

  /**
   * Reads a whole file.
   *
   * @throws GramshareException if it cannot be read, is empty, or is not YAML
   */
  public static Setting read(Path file) {
    try (Reader reader = new UnicodeReader(Files.newInputStream(file))) {
      return parse(file.toString(), reader);
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  /**
   * Reads text, calling it {@code file} in complaints.
   *
   * @throws GramshareException if it is empty, or is not YAML
   */
  public static Setting parse(String file, Reader text) {
    try {
      Node root = new Yaml(new LoaderOptions()).compose(text);
      if (root == null) {
        throw BAD_SETTING
            .error(file + " is empty. It needs at least a 'version'.")
            .with("file", file);
      }
      return new Setting(file, "the file", root);
    } catch (MarkedYAMLException e) {
      throw BAD_SETTING
          .error(
              "%s, line %d is not valid YAML: %s."
                  .formatted(file, e.getProblemMark().getLine() + 1, e.getProblem()))
          .with("file", file)
          .with("line", e.getProblemMark().getLine() + 1)
          .because(e);
    } catch (YAMLException e) {
      throw BAD_SETTING
          .error(file + " is not readable as YAML in UTF-8: " + e.getMessage())
          .with("file", file)
          .because(e);
    }
  }

  /**
   * Refuses a file whose {@code version} is not from 1 to the newest. No version means 1.
   *
   * @throws GramshareException if it is not
   */
  public void checkVersion(int newest) {
    Optional<Setting> version = find("version");
    if (version.isPresent() && (version.get().whole() < 1 || version.get().whole() > newest)) {
      throw version.get().error("this Gramshare reads versions up to " + newest + ". Upgrade it.");
    }
  }

  /**
   * Refuses any other key, and returns this mapping.
   *
   * @throws GramshareException if there is another, or this is no mapping
   */
  public Setting only(Collection<String> keys) {
    entries()
        .forEach(
            (key, value) -> {
              if (!keys.contains(key)) {
                throw value.error(
                    "unknown key '%s'. The keys are: %s.".formatted(key, String.join(", ", keys)));
              }
            });
    return this;
  }

  /**
   * The entries of a mapping, in the file's order. A key with nothing after it has none.
   *
   * @throws GramshareException if this is no mapping, or a key is given twice
   */
  public Map<String, Setting> entries() {
    if (isNothing()) {
      return Map.of();
    }
    if (!(node instanceof MappingNode mapping)) {
      throw error(name + " must hold 'key: value' entries.");
    }
    Map<String, Setting> entries = new LinkedHashMap<>();
    for (NodeTuple tuple : mapping.getValue()) {
      Setting key = new Setting(file, "a key", tuple.getKeyNode());
      Setting value = new Setting(file, "'" + key.text() + "'", tuple.getValueNode());
      if (entries.put(key.text(), value) != null) {
        throw key.error(value.name + " is given twice. Keep one.");
      }
    }
    return entries;
  }

  /**
   * An optional entry of a mapping.
   *
   * @throws GramshareException if this is no mapping
   */
  public Optional<Setting> find(String key) {
    return Optional.ofNullable(entries().get(key));
  }

  /**
   * A required entry of a mapping.
   *
   * @throws GramshareException if it is missing, or this is no mapping
   */
  public Setting get(String key) {
    return find(key).orElseThrow(() -> error(name + " needs '" + key + "'."));
  }

  /**
   * As {@link #entries}, but a plain list of names is also taken, each with nothing after it.
   *
   * @throws GramshareException if a name is not a single value, or a key is given twice
   */
  public Map<String, Setting> named() {
    if (node instanceof MappingNode) {
      return entries();
    }
    Map<String, Setting> named = new LinkedHashMap<>();
    for (Setting item : items()) {
      Node nothing =
          new ScalarNode(
              Tag.NULL, "", item.node.getStartMark(), null, DumperOptions.ScalarStyle.PLAIN);
      named.put(item.text(), new Setting(file, item.name, nothing));
    }
    return named;
  }

  /** The items of a list. A key with nothing after it has none, and any other value is one item. */
  public List<Setting> items() {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream()
          .map(item -> new Setting(file, "an item of " + name, item))
          .toList();
    }
    return isNothing() ? List.of() : List.of(this);
  }

  /**
   * The items of a list, as they were written.
   *
   * @throws GramshareException if an item is not a single value
   */
  public List<String> texts() {
    return items().stream().map(Setting::text).toList();
  }

  /**
   * The constant that the value names, in lower case with hyphens.
   *
   * @throws GramshareException if it names none
   */
  public <E extends Enum<E>> E choice(Class<E> type) {
    Map<String, E> choices = new LinkedHashMap<>();
    for (E constant : type.getEnumConstants()) {
      choices.put(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
    }
    E chosen = choices.get(text());
    if (chosen == null) {
      throw error("%s must be one of %s, not '%s'.".formatted(name, choices.keySet(), text()));
    }
    return chosen;
  }

  /** Whether it holds 'key: value' entries, and not a list or a single value. */
  public boolean isMapping() {
    return node instanceof MappingNode;
  }

  private boolean isNothing() {
    return node instanceof ScalarNode scalar && scalar.getValue().isEmpty();
  }

  /**
   * The value as it was written.
   *
   * @throws GramshareException if it is a list or a mapping
   */
  public String text() {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw error(name + " must be a single value.");
  }

  /**
   * The value as a parser reads it. YAML takes a leading {@code !} for a tag and drops it, which
   * would turn a condition into its opposite, so that is refused.
   *
   * @throws GramshareException with the file and the line, if the parser refuses it
   */
  public <T> T parsed(Function<String, T> parser) {
    Mark start = node.getStartMark();
    if (start.getPointer() < start.getBuffer().length
        && start.getBuffer()[start.getPointer()] == '!') {
      throw error(name + " starts with '!', which YAML drops. Put the whole of it in quotes.");
    }
    String text = text();
    try {
      return parser.apply(text);
    } catch (GramshareException e) {
      throw error(e.getMessage()).because(e);
    }
  }

  /**
   * The value as a finite number.
   *
   * @throws GramshareException if it is not one
   */
  public double number() {
    try {
      double value = new BigDecimal(text().replace("_", "")).doubleValue();
      if (Double.isFinite(value)) {
        return value;
      }
      throw error(name + " is too large.");
    } catch (NumberFormatException e) {
      throw error(name + " must be a number, not '" + text() + "'.").because(e);
    }
  }

  /**
   * The value as a whole number.
   *
   * @throws GramshareException if it is not one
   */
  public long whole() {
    try {
      return Long.parseLong(text().replace("_", ""));
    } catch (NumberFormatException e) {
      throw error(name + " must be a whole number, not '" + text() + "'.").because(e);
    }
  }

  /**
   * The value as true or false.
   *
   * @throws GramshareException if it is neither
   */
  public boolean flag() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true", "yes" -> true;
      case "false", "no" -> false;
      default -> throw error(name + " must be true or false, not '" + text() + "'.");
    };
  }

  /** Text as a YAML scalar that reads back as it is. */
  public static String quote(String text) {
    return BARE.matcher(text).matches()
        ? text
        : '"' + Escapes.terminal(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  /** Texts as a YAML list. */
  public static String list(Collection<String> texts) {
    return texts.stream().map(Setting::quote).collect(joining(", ", "[", "]"));
  }

  /** A complaint about this value, with its file and line in front. */
  public GramshareException error(String problem) {
    return BAD_SETTING
        .error("%s, line %d: %s".formatted(file, node.getStartMark().getLine() + 1, problem))
        .with("file", file)
        .with("line", node.getStartMark().getLine() + 1);
  }
}
