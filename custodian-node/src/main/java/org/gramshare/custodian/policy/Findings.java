package org.gramshare.custodian.policy;

import static org.gramshare.shared.Reason.POLICY_REFUSAL;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.release.Manifest;

/** What the rules have measured, and what they object to. */
public final class Findings {
  private final Policy policy;
  private final Map<String, Double> measures = new TreeMap<>();
  private final List<Violation> violations = new ArrayList<>();
  private final List<Manifest> sameRows = new ArrayList<>();
  private OptionalDouble sampleAuc = OptionalDouble.empty();

  Findings(Policy policy) {
    this.policy = policy;
  }

  /** Keeps the worst measure of each limit, and returns whether this one breaks it. */
  boolean recordsBreach(Limit limit, double measure) {
    measures.merge(limit.key(), measure, limit.isFloor() ? Math::min : Math::max);
    return !policy.allows(limit, measure);
  }

  /** Where no line of the spec can help, the last way forward is the limit itself. */
  void addViolation(Limit limit, String problem, List<Remedy> remedies) {
    addViolation(
        limit.key(), remedies.isEmpty() ? problem + " " + loosening(limit) : problem, remedies);
  }

  static String loosening(Limit limit) {
    return "Whoever answers for privacy may instead %s '%s' in policy.yaml."
        .formatted(limit.isFloor() ? "lower" : "raise", limit.key());
  }

  void recordSameRows(Manifest release) {
    sameRows.add(release);
  }

  /**
   * The earlier releases that are of the proposal's very rows, as far as the columns that they
   * share can tell, under whatever names. Oldest first.
   */
  public List<Manifest> sameRows() {
    return List.copyOf(sameRows);
  }

  void recordSampleAuc(double auc) {
    sampleAuc = OptionalDouble.of(auc);
  }

  /** The AUC of nearness to a trial sample, as it was found, if there was a trial. */
  public OptionalDouble sampleAuc() {
    return sampleAuc;
  }

  void addViolation(String rule, String problem, List<Remedy> remedies) {
    violations.add(new Violation(rule, problem, List.copyOf(remedies)));
  }

  /** The limit, for a sentence. */
  String limitText(Limit limit) {
    return Levels.plain(policy.limit(limit));
  }

  Findings copy() {
    Findings copy = new Findings(policy);
    copy.add(this);
    copy.sampleAuc = sampleAuc;
    return copy;
  }

  /** Takes in what other rules found. */
  void add(Findings other) {
    for (Limit limit : Limit.values()) {
      other.measure(limit).ifPresent(measure -> recordsBreach(limit, measure));
    }
    other.measures.forEach(measures::putIfAbsent);
    violations.addAll(other.violations);
    other.sameRows.stream()
        .filter(release -> !sameRows.contains(release))
        .toList()
        .forEach(sameRows::add);
  }

  /**
   * Takes in what the rules found in a part of the table. Two parts' remedies can contradict each
   * other, so only the first to break a rule keeps its own. Those on a sample's size are the part's
   * alone.
   */
  void addPart(String title, Findings part) {
    boolean first = violations.isEmpty();
    Findings titled = part.copy();
    titled.violations.replaceAll(
        found ->
            new Violation(
                found.rule(),
                "In " + title + ": " + found.problem(),
                found.remedies().stream()
                    .filter(remedy -> first && !remedy.isOfSampleSize())
                    .toList()));
    add(titled);
    sampleAuc =
        DoubleStream.concat(sampleAuc.stream(), part.sampleAuc.stream())
            .reduce((a, b) -> Math.abs(a - 0.5) > Math.abs(b - 0.5) ? a : b);
  }

  Map<String, Double> measures() {
    return measures;
  }

  /** The policy. */
  public Policy policy() {
    return policy;
  }

  /** The worst measure under a limit, if there was anything to measure. */
  public Optional<Double> measure(Limit limit) {
    return Optional.ofNullable(measures.get(limit.key()));
  }

  /** Whether any violation is of this limit. */
  public boolean isViolated(Limit limit) {
    return violations.stream().anyMatch(violation -> violation.rule().equals(limit.key()));
  }

  /** Every violation. */
  public List<Violation> violations() {
    return List.copyOf(violations);
  }

  /** The names of the rules that object, once each. They say nothing about any patient. */
  public List<String> brokenRules() {
    return violations.stream().map(Violation::rule).distinct().toList();
  }

  /** The error that ends a refused publish. Its fields hold the broken rules and the remedies. */
  public GramshareException refusal() {
    return POLICY_REFUSAL
        .error(
            "The policy refuses this release (%s). Nothing was published."
                .formatted(String.join(", ", brokenRules())))
        .with("rules", brokenRules())
        .with("remedies", remedies().stream().map(Remedy::yaml).toList());
  }

  /** Every remedy, once. */
  public List<Remedy> remedies() {
    return violations.stream()
        .flatMap(violation -> violation.remedies().stream())
        .distinct()
        .toList();
  }

  /** The lines to append to the spec's {@code remedies}. */
  public String remedyLines() {
    return Remedy.lines(remedies());
  }
}
