package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Column;

/**
 * Finds which measured columns of two releases hold the same thing. A spec can change the names and
 * keep the source, and a new export can change the source and keep the names. So there are two ways
 * to match, and each takes from the other what it leaves over.
 */
record Matching(Compared proposed, Compared earlier) {
  private interface Way extends BiFunction<Column, Column, Optional<Match>> {}

  /** By origin, and then by name if that differs. */
  List<List<Match>> ways() {
    return Stream.of(
            matches(List.of(this::unchanged, this::byOrigin, this::byName)),
            matches(List.of(this::byName, this::unchanged, this::byOrigin)))
        .distinct()
        .toList();
  }

  private List<Match> matches(List<Way> ways) {
    List<Column> now = new ArrayList<>(proposed.measured());
    List<Column> then = new ArrayList<>(earlier.measured());
    List<Match> matches = new ArrayList<>();
    for (Way way : ways) {
      List<Match> found =
          now.stream()
              .flatMap(column -> then.stream().flatMap(old -> way.apply(column, old).stream()))
              .filter(match -> matches.stream().noneMatch(match::joinsTheSameAs))
              .toList();
      matches.addAll(found);
      // A coarser copy of a factor must not keep another from being compared with it.
      for (Match match : found) {
        if (match.isWhole()) {
          now.remove(match.now());
          then.remove(match.then());
        }
      }
    }
    return matches;
  }

  /** Where one source gives several columns, each goes first to the one that is coded as it is. */
  private Optional<Match> unchanged(Column now, Column then) {
    return byOrigin(now, then).filter(match -> match.alike() && match.isWhole());
  }

  private Optional<Match> byOrigin(Column now, Column then) {
    Origin origin = proposed.origin(now);
    Origin old = earlier.origin(then);
    if (!origin.isSharedWith(old)) {
      return Optional.empty();
    }
    Conversion conversion = old.conversion().into(origin.conversion());
    boolean labelled = !origin.labels().isEmpty() && !old.labels().isEmpty();
    return Optional.of(
        new Match(
            now,
            then,
            conversion,
            groups(now, origin.labels(), then, old.labels()),
            origin.computation().equals(old.computation())
                && areMeasured(now, then)
                && (labelled
                    || coding(proposed, now, Conversion.NONE)
                        .equals(coding(earlier, then, conversion)))));
  }

  private Optional<Match> byName(Column now, Column then) {
    if (!now.name().equals(then.name()) || now.isFactor() != then.isFactor()) {
      return Optional.empty();
    }
    return Optional.of(
        new Match(
            now,
            then,
            Conversion.NONE,
            groups(now, Map.of(), then, Map.of()),
            areMeasured(now, then)
                && proposed.changes().behind(now).equals(earlier.changes().behind(then))));
  }

  private boolean areMeasured(Column now, Column then) {
    return !proposed.isImputed(now) && !earlier.isImputed(then);
  }

  private static List<LevelGroup> groups(
      Column now,
      Map<String, List<String>> labelsNow,
      Column then,
      Map<String, List<String>> labelsThen) {
    return now.isFactor() || then.isFactor()
        ? LevelGroup.of(Compared.levelsOf(now), labelsNow, Compared.levelsOf(then), labelsThen)
        : List.of();
  }

  /** What the spec did to a column, but for its name and its unit. */
  private static Set<Change> coding(Compared side, Column column, Conversion conversion) {
    return side.changes().about(column.name()).stream()
        .filter(
            change ->
                !(change instanceof Change.Converted || change instanceof Change.ComputedFromDates))
        .map(change -> nameless(change, conversion))
        .collect(Collectors.toSet());
  }

  private static Change nameless(Change change, Conversion conversion) {
    if (change instanceof Change.BottomCoded bottom) {
      return new Change.BottomCoded("", conversion.apply(bottom.bound()));
    }
    if (change instanceof Change.TopCoded top) {
      return new Change.TopCoded("", conversion.apply(top.bound()));
    }
    if (change instanceof Change.Filled filled) {
      return new Change.Filled("", conversion.apply(filled.value()));
    }
    if (change instanceof Change.Recoded recoded) {
      return new Change.Recoded("", recoded.values().stream().map(conversion::apply).toList());
    }
    if (change instanceof Change.Merged merged) {
      return new Change.Merged("", merged.level());
    }
    if (change instanceof Change.MissingAsLevel missing) {
      return new Change.MissingAsLevel("", missing.level());
    }
    return change instanceof Change.MissingCodesRead ? new Change.MissingCodesRead("") : change;
  }
}
