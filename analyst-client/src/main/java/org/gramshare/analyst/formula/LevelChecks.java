package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.CODINGS_DIFFER;
import static org.gramshare.shared.WarningReason.GUESSED_EVENT;
import static org.gramshare.shared.WarningReason.LEVELS_UNMATCHED;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;

/** What is wrong or doubtful in how the sites' levels were matched, and in which is the event. */
record LevelChecks(Catalogue catalogue) {

  /** Refuses an outcome that is yes/no at every site, in words that do not match. */
  void checkOutcome(String name) {
    List<String> levels = catalogue.column(name).levels();
    List<Column> found = catalogue.atEachSite(name);
    if (levels.size() > 2 && found.stream().allMatch(column -> column.levels().size() <= 2)) {
      throw CODINGS_DIFFER
          .error(
              ("The outcome '%s' is coded differently across the sites: %s. List the levels that are the event,"
                      + " as in I(%s %%in%% c(\"...\", \"...\")) ~ ..., or ask every steward to name it with 'event' in the spec.")
                  .formatted(name, catalogue.levelsBySite(name), Expression.quote(name)))
          .with("column", name);
    }
  }

  /** A warning, if nobody chose the outcome's event and it does not spell yes. */
  Optional<Warning> guessedEvent(String name) {
    Column column = catalogue.column(name);
    if (column.levels().size() != 2 || !column.event().isEmpty()) {
      return Optional.empty();
    }
    String event = column.levels().get(1);
    boolean disputed = catalogue.atEachSite(name).stream().anyMatch(own -> !own.event().isEmpty());
    if (!disputed && Levels.truth(event).orElse(false)) {
      return Optional.empty();
    }
    return Optional.of(
        GUESSED_EVENT
            .warning(
                "The event is a guess: %s = %s is taken as the event %s. To model the other, which flips every sign of a logistic fit, write I(%s == \"%s\") ~ ..."
                    .formatted(
                        name,
                        event,
                        disputed
                            ? "at every site, though the stewards named different ones"
                            : "only because it is the last level",
                        Expression.quote(name),
                        column.levels().get(0)))
            .with("column", name)
            .with("event", event));
  }

  /** A note, if the outcome's levels were matched by the events that the stewards named. */
  Optional<String> pooledByEvent(String name) {
    return catalogue.isMatchedByEvent(name)
        ? Optional.of(
            "The sites' levels of %s were matched by the event that each steward named: %s."
                .formatted(name, catalogue.bySite(name, Column::event)))
        : Optional.empty();
  }

  /** A warning, if a site has several levels and shares none, or two differ only in case. */
  Optional<Warning> unmatched(String name) {
    Column united = catalogue.column(name);
    List<Column> found = catalogue.atEachSite(name);
    if (!united.isFactor() || found.size() < 2 || catalogue.planned(name).isPresent()) {
      return Optional.empty();
    }
    List<List<String>> present =
        found.stream()
            .map(
                own ->
                    united.levels().stream()
                        .filter(level -> catalogue.levelAt(own, level) >= 0)
                        .toList())
            .toList();
    boolean apart = IntStream.range(0, present.size()).anyMatch(k -> sharesNone(present, k));
    boolean respelled =
        caseless(united.levels()).size() < united.levels().size()
            && present.stream().allMatch(own -> caseless(own).size() == own.size());
    return apart || respelled
        ? Optional.of(
            LEVELS_UNMATCHED
                .warning(
                    "The levels of %s do not match across the sites: %s. Join those that mean the same with fct_collapse(%s, name = c(\"...\", \"...\"))."
                        .formatted(name, catalogue.levelsBySite(name), Expression.quote(name)))
                .with("column", name))
        : Optional.empty();
  }

  /** Whether a model column adds up levels of a factor that no one site has together. */
  boolean joinsSites(Polynomial column, String factor) {
    List<String> levels =
        column.weights().keySet().stream()
            .flatMap(List::stream)
            .filter(atom -> atom.column().equals(factor))
            .flatMap(atom -> Stream.ofNullable(atom.level()))
            .toList();
    return catalogue.atEachSite(factor).stream().noneMatch(own -> own.levels().containsAll(levels));
  }

  private static boolean sharesNone(List<List<String>> levels, int site) {
    return levels.get(site).size() > 1
        && IntStream.range(0, levels.size())
            .allMatch(
                other ->
                    other == site || Collections.disjoint(levels.get(site), levels.get(other)));
  }

  private static Set<String> caseless(List<String> levels) {
    return levels.stream().map(level -> level.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
  }
}
