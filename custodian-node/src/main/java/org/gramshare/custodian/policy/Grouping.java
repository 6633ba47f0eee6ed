package org.gramshare.custodian.policy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Labels;
import org.gramshare.custodian.table.Scale;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;

/**
 * One column's levels while a remedy is planned, and what a clinician would do with a rare one:
 * join its other spellings, treat "not known" as missing, and join only neighbours in a scale. A
 * yes is never merged with a no, nor either with "not known".
 */
final class Grouping {
  /** Dropping more than this share of the rows costs more than one column is worth. */
  private static final double FEW_ROWS = 0.02;

  /** How many times more the levels of an essential column count than another's. */
  private static final double ESSENTIAL = 100;

  enum Action {
    MERGE,
    /** Takes the level for missing. */
    FORGET,
    LEAVE_OUT
  }

  /**
   * A way to be rid of a level.
   *
   * @param into for a merge, the other group
   * @param cost roughly the rows whose information is lost
   */
  record Step(Action action, int into, double cost) {}

  private final Proposal proposal;
  private final Column column;
  private final List<String> levels;
  private final IntToLongFunction counts;
  private final Policy policy;
  private final Optional<Scale> scale;
  private final Set<String> unknown = new HashSet<>();
  private final boolean yesOrNo;

  /** The members of each group, which goes by the index of one of them. */
  private final Map<Integer, List<Integer>> members = new TreeMap<>();

  private final List<String> forgotten = new ArrayList<>();

  Grouping(Proposal proposal, Categorical categorical, IntToLongFunction counts, Policy policy) {
    this.proposal = proposal;
    this.column = categorical.column();
    this.levels = categorical.levels();
    this.counts = counts;
    this.policy = policy;
    this.scale = proposal.table().scale(column.name());
    IntStream.range(0, levels.size()).forEach(i -> members.put(i, new ArrayList<>(List.of(i))));
    List<String> beside =
        scale.filter(Scale::certain).isPresent() ? List.of() : Labels.besideYesAndNo(levels);
    this.yesOrNo = !beside.isEmpty();
    unknown.addAll(beside);
    levels.stream().filter(Labels::meansUnknown).forEach(unknown::add);
    proposal.filledBy(column).ifPresent(unused -> unknown.add("1"));
  }

  String name() {
    return column.name();
  }

  Set<Integer> groups() {
    return members.keySet();
  }

  Step step(int group) {
    double rows = (double) count(group);
    Optional<Integer> respelling = others(group).filter(other -> alike(group, other)).findFirst();
    if (respelling.isPresent()) {
      return new Step(Action.MERGE, respelling.get(), 0);
    }
    if (isUnknown(group) && proposal.table().canDropRows()) {
      boolean hasLevel = others(group).anyMatch(other -> levels.get(other).equals(Labels.MISSING));
      if (hasLevel
          || rows <= Math.max(policy.limit(Limit.MIN_LEVEL_COUNT), FEW_ROWS * (double) proposal.n())
          || proposal.mustStay(column)) {
        return new Step(
            Action.FORGET, -1, (rows <= FEW_ROWS * (double) proposal.n() ? 2 : 8) * rows);
      }
    } else if (!yesOrNo && others(group).filter(other -> !isUnknown(other)).count() > 1) {
      Optional<Integer> partner = partner(group);
      if (partner.isPresent()) {
        return new Step(
            Action.MERGE, partner.get(), proposal.mustStay(column) ? ESSENTIAL * rows : rows);
      }
    }
    return new Step(
        Action.LEAVE_OUT, -1, proposal.mustStay(column) ? Double.POSITIVE_INFINITY : 4 * rows);
  }

  /** The rarer neighbour in a scale. Otherwise a level named "other", or else the rarest. */
  private Optional<Integer> partner(int group) {
    Comparator<Integer> rarest = Comparator.comparingLong(this::count);
    Stream<Integer> known = others(group).filter(other -> !isUnknown(other));
    if (scale.isEmpty()) {
      return known.min(
          Comparator.<Integer, Boolean>comparing(other -> !isOther(levels.get(other)))
              .thenComparing(rarest));
    }
    List<Integer> inOrder =
        Stream.concat(known, Stream.of(group))
            .sorted(Comparator.comparingInt(this::place))
            .toList();
    int at = inOrder.indexOf(group);
    return IntStream.of(at - 1, at + 1)
        .filter(i -> i >= 0 && i < inOrder.size())
        .mapToObj(inOrder::get)
        .min(rarest);
  }

  void take(int group, Step step) {
    List<Integer> taken = requireNonNull(members.remove(group));
    if (step.action() == Action.MERGE) {
      membersOf(step.into()).addAll(taken);
    } else {
      taken.forEach(level -> forgotten.add(levels.get(level)));
    }
  }

  Optional<Remedy> leavingOut() {
    return proposal.leaveOut(column, "it has a small count that no merge would mend").stream()
        .findFirst();
  }

  /** The line for the steps taken so far, if there were any. */
  Optional<Remedy> remedy() {
    Optional<String> filled = proposal.filledBy(column);
    if (filled.isPresent()) {
      return filled
          .filter(unused -> !forgotten.isEmpty())
          .map(name -> Remedy.on(name, "missing: drop"));
    }
    List<String> settings = new ArrayList<>();
    List<String> doubts = new ArrayList<>();
    Map<String, List<String>> merges = new LinkedHashMap<>();
    for (int group : groups()) {
      List<String> joined = membersOf(group).stream().sorted().map(levels::get).toList();
      if (joined.size() > 1) {
        merges.put(
            freeName(
                proposal.table().plan().isPresent() ? String.join("+", joined) : mergedName(group),
                joined,
                merges.keySet()),
            joined);
        if (!isRespelling(group) && scale.filter(Scale::certain).isEmpty()) {
          doubts.add(
              Remedy.list(joined)
                  + " have no known order, and are joined only because some are rare");
        }
      }
    }
    if (!merges.isEmpty()) {
      settings.add(Remedy.merging(merges));
    }
    List<String> codes = forgotten.stream().filter(level -> !level.equals(Labels.MISSING)).toList();
    if (!codes.isEmpty()) {
      settings.add("missing-codes: " + Remedy.list(codes));
      doubts.add(Remedy.list(codes) + " is taken to mean \"not known\"");
    }
    if (forgotten.contains(Labels.MISSING)) {
      settings.add("type: factor, missing: drop");
    }
    return settings.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Remedy.on(name(), String.join(", ", settings)).doubting(String.join("; ", doubts)));
  }

  /**
   * A run of a scale is named for where it lies. Any other group is named for its largest member. A
   * level that is too rare to release is never named, because that would tell that someone has it.
   */
  private String mergedName(int group) {
    int largest = Collections.max(membersOf(group), Comparator.comparingLong(counts::applyAsLong));
    String name = levels.get(largest);
    if (isRespelling(group)) {
      return name;
    }
    if (scale.filter(Scale::certain).isPresent()) {
      Optional<String> run = runName(group, scale.get().levels());
      if (run.isPresent()) {
        return run.get();
      }
    }
    if (isOther(name) || !isNameable(name)) {
      return isOther(name) ? name : "other";
    }
    return name.replaceFirst("\\+other$", "") + "+other";
  }

  private Optional<String> runName(int group, List<String> order) {
    IntSummaryStatistics run = membersOf(group).stream().mapToInt(this::place).summaryStatistics();
    String low = order.get(run.getMin());
    String high = order.get(run.getMax());
    if (run.getMax() == order.size() - 1) {
      return isNameable(low)
          ? Optional.of(low.replaceFirst(" to .*", "") + " or above")
          : order.subList(0, run.getMin()).stream()
              .reduce((lower, next) -> next)
              .filter(this::isNameable)
              .map(below -> "above " + below);
    }
    if (run.getMin() == 0) {
      return isNameable(high)
          ? Optional.of(high.replaceFirst(".* to ", "") + " or below")
          : Optional.of(order.get(run.getMax() + 1))
              .filter(this::isNameable)
              .map(above -> "below " + above);
    }
    return isNameable(low) && isNameable(high)
        ? Optional.of(low + " to " + high)
        : Optional.empty();
  }

  private boolean isNameable(String level) {
    return policy.allows(Limit.MIN_LEVEL_COUNT, (double) counts.applyAsLong(levels.indexOf(level)));
  }

  private String freeName(String wanted, List<String> joined, Set<String> taken) {
    String name = wanted;
    while (taken.contains(name) || (levels.contains(name) && !joined.contains(name))) {
      name += "+";
    }
    return name;
  }

  private static boolean isOther(String level) {
    return level.matches("(?i)oth(ers?)?");
  }

  private boolean isRespelling(int group) {
    return membersOf(group).stream().allMatch(member -> alike(group, member));
  }

  private boolean alike(int a, int b) {
    Optional<Boolean> answer = Levels.truth(levels.get(a));
    return Labels.gist(levels.get(a)).equals(Labels.gist(levels.get(b)))
        || (yesOrNo && answer.isPresent() && answer.equals(Levels.truth(levels.get(b))));
  }

  private boolean isUnknown(int group) {
    return unknown.contains(levels.get(group));
  }

  private int place(int level) {
    return scale.orElseThrow().levels().indexOf(levels.get(level));
  }

  private Stream<Integer> others(int group) {
    return groups().stream().filter(other -> other != group);
  }

  private List<Integer> membersOf(int group) {
    return requireNonNull(members.get(group));
  }

  private long count(int group) {
    return membersOf(group).stream().mapToLong(counts::applyAsLong).sum();
  }
}
