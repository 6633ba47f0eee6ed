package org.gramshare.custodian.policy;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.NEWER_FORMAT;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.text.Setting;

/** The limits in policy.yaml. Immutable. */
public final class Policy {
  private static final int VERSION = 1;
  private static final String BALANCING = "allow-balancing";

  private final Map<Limit, Double> limits;
  private final boolean allowsBalancing;

  private Policy(Map<Limit, Double> limits, boolean allowsBalancing) {
    this.limits = limits;
    this.allowsBalancing = allowsBalancing;
  }

  /** The policy of a new node. */
  public static Policy defaults() {
    Map<Limit, Double> limits = new EnumMap<>(Limit.class);
    Arrays.stream(Limit.values()).forEach(limit -> limits.put(limit, limit.standard()));
    return new Policy(limits, true);
  }

  /**
   * Reads a file. An unknown key is an error, and one that is absent has its default. The exception
   * is {@code max-gram-auc}, which homes made before it lack: they have not agreed to that limit.
   *
   * @throws GramshareException if the file cannot be read, or a key or a value is wrong
   */
  public static Policy read(Path file) {
    Setting root = Setting.read(file);
    root.checkVersion(VERSION);
    root.only(
        Stream.concat(Stream.of("version"), defaults().describe().keySet().stream()).toList());
    Map<Limit, Double> limits = new EnumMap<>(Limit.class);
    for (Limit limit : Limit.values()) {
      Optional<Setting> value = root.find(limit.key());
      if (value.isPresent() && value.get().number() < 0) {
        throw value.get().error("'" + limit.key() + "' must not be negative.");
      }
      if (value.isPresent() || limit != Limit.MAX_GRAM_AUC) {
        limits.put(limit, value.map(Setting::number).orElse(limit.standard()));
      }
    }
    return new Policy(limits, root.find(BALANCING).map(Setting::flag).orElse(true));
  }

  /** This policy with one limit changed. */
  public Policy with(Limit limit, double value) {
    Map<Limit, Double> changed = new EnumMap<>(limits);
    changed.put(limit, value);
    return new Policy(changed, allowsBalancing);
  }

  /**
   * The stricter of each of this policy's limits and a member's, as its statement has them.
   *
   * @throws GramshareException if the member has a limit that this version cannot apply
   */
  public Policy strictest(String member, Map<String, String> stated) {
    Map<Limit, Double> stricter = new EnumMap<>(limits);
    stated.forEach(
        (key, value) -> {
          if (!key.equals(BALANCING)) {
            Limit limit =
                Arrays.stream(Limit.values())
                    .filter(known -> known.key().equals(key) && value.matches("\\d+(\\.\\d+)?"))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            NEWER_FORMAT
                                .error(
                                    "%s asks for the limit '%.60s: %.60s', which this Gramshare cannot apply. Upgrade it."
                                        .formatted(member, key, value))
                                .with("node", member));
            stricter.merge(
                limit, Double.parseDouble(value), limit.isFloor() ? Math::max : Math::min);
          }
        });
    return new Policy(stricter, allowsBalancing);
  }

  /**
   * The limits that are applied to a consortium's sum. Each member applies the others to its own
   * sample.
   */
  public Map<String, String> describeForSum() {
    Map<String, String> described = describe();
    described
        .keySet()
        .removeAll(
            Set.of(
                BALANCING,
                Limit.MAX_EPSILON.key(),
                Limit.MIN_ROWS_PER_IMPUTATION.key(),
                Limit.MIN_COPY_COUNT.key(),
                Limit.MAX_NEAR_COPIES.key(),
                Limit.MAX_MEMBERSHIP_AUC.key()));
    return described;
  }

  /**
   * The limits that are applied to a private release. The others would take the real rows to judge.
   */
  public Map<String, String> describeForPrivate() {
    Map<String, String> described = describe();
    described
        .keySet()
        .retainAll(
            Set.of(
                Limit.MAX_EPSILON.key(),
                Limit.MAX_SAMPLE_ROWS.key(),
                Limit.MIN_SAMPLE_ROWS_PER_COLUMN.key()));
    return described;
  }

  /** The value of a limit. One that the policy lacks is infinite. */
  public double limit(Limit limit) {
    return limits.getOrDefault(limit, Double.POSITIVE_INFINITY);
  }

  /** Whether a sample may be balanced for its outcomes. */
  public boolean allowsBalancing() {
    return allowsBalancing;
  }

  /** Whether a measure is within its limit. One that is not a number is not. */
  public boolean allows(Limit limit, double measure) {
    return limit.isFloor() ? measure >= limit(limit) : measure <= limit(limit);
  }

  /** The keys that a stored release breaks, judged by what was measured when it was published. */
  public List<String> brokenBy(Map<String, Double> measures) {
    List<String> broken = new ArrayList<>();
    for (Limit limit : Limit.values()) {
      Double measure = measures.get(limit.key());
      if (measure != null && !allows(limit, measure)) {
        broken.add(limit.key());
      }
    }
    if (!allowsBalancing && isBalanced(measures)) {
      broken.add(BALANCING);
    }
    return broken;
  }

  static boolean isBalanced(Map<String, Double> measures) {
    return measures.containsKey(BALANCING);
  }

  static void markBalanced(Map<String, Double> measures) {
    measures.put(BALANCING, 1.0);
  }

  /** Every key with its value. */
  public Map<String, String> describe() {
    Map<String, String> described = new LinkedHashMap<>();
    limits.forEach((limit, value) -> described.put(limit.key(), Levels.plain(value)));
    described.put(BALANCING, String.valueOf(allowsBalancing));
    return described;
  }

  /** The text of policy.yaml. */
  public String toYaml() {
    StringBuilder yaml =
        new StringBuilder(
            "# The privacy policy. It is checked at publishing, and again whenever a release is served.\nversion: "
                + VERSION
                + "\n");
    limits.forEach(
        (limit, value) ->
            yaml.append(
                "\n# %s\n%s: %s\n".formatted(limit.meaning(), limit.key(), Levels.plain(value))));
    return yaml
        + "\n# Balancing discloses about two more aggregates for each column and declared outcome.\n%s: %s\n"
            .formatted(BALANCING, allowsBalancing);
  }

  /** One line, for the log. */
  @Override
  public String toString() {
    return describe().entrySet().stream()
        .map(entry -> entry.getKey() + "=" + entry.getValue())
        .collect(joining(" "));
  }
}
