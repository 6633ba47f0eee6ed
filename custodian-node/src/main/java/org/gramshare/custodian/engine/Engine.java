package org.gramshare.custodian.engine;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.BAD_OPTION;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;

/**
 * Reads a table on other machines, keeps it there, and runs the node's passes where the rows are.
 * It decides nothing: the work that it is given is the code that the node runs by itself.
 */
public interface Engine {
  /** The key of a spec's {@code source} that names an engine. */
  String KEY = "engine";

  /** The key that says where its cluster is. */
  String MASTER = "master";

  /** What {@code --engine} calls it. */
  String name();

  /**
   * Finds the table, and reads none of its rows yet.
   *
   * @param options the spec's {@code source}, without {@link #KEY}
   * @throws GramshareException if the cluster cannot be reached, or there is no such table
   */
  Pieces open(String location, Map<String, String> options);

  /**
   * The engine that a spec's {@code source} names. Empty for the node's own.
   *
   * @throws GramshareException if no plugin has that name, or a cluster is named with no engine
   */
  static Optional<Engine> of(Map<String, String> options) {
    String name = options.getOrDefault(KEY, "embedded");
    if (name.equals("embedded")) {
      // One who asks for this engine by name may have a spec that was written for a cluster.
      if (options.containsKey(MASTER) && !options.containsKey(KEY)) {
        throw BAD_OPTION.error("A master goes with an engine, as in --engine spark --master URL.");
      }
      return Optional.empty();
    }
    List<Engine> found =
        ServiceLoader.load(Engine.class).stream().map(ServiceLoader.Provider::get).toList();
    return Optional.of(
        found.stream()
            .filter(engine -> engine.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    BAD_OPTION.error(
                        "There is no engine '%s'. The engines are: %s. Others are plugins, whose folder GRAMSHARE_PLUGINS must name."
                            .formatted(
                                name,
                                Stream.concat(
                                        Stream.of("embedded"), found.stream().map(Engine::name))
                                    .collect(joining(", "))))));
  }

  /** The options that are left for whatever reads the table. */
  static Map<String, String> without(String key, Map<String, String> options) {
    Map<String, String> others = new LinkedHashMap<>(options);
    others.remove(key);
    return others;
  }
}
