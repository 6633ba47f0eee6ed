package org.gramshare.analyst.formula;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;
import org.jspecify.annotations.Nullable;

/**
 * The levels of one factor over all sites.
 *
 * @param names in order, the reference first
 * @param event the level that the stewards named as the event, or empty if none did or they differ
 * @param matching how a site's own levels are found among them
 */
record UnitedLevels(List<String> names, String event, Matching matching) {
  private static final Comparator<String> ORDER_OF_VERSION_0_1 =
      Comparator.comparing(
              UnitedLevels::number, Comparator.nullsLast(Comparator.<BigDecimal>naturalOrder()))
          .thenComparing(String.CASE_INSENSITIVE_ORDER)
          .thenComparing(Comparator.<String>reverseOrder());

  enum Matching {
    NAME,
    /** No and yes, in any spelling, 0 and 1 among them. */
    TRUTH,
    /** The event that each site named, and its other level. */
    EVENT
  }

  /** Unites factors, and with those that spell no and yes, flags too. */
  static UnitedLevels of(List<Column> columns, boolean isOutcome, Conventions conventions) {
    List<String> events =
        columns.stream().map(Column::event).filter(event -> !event.isEmpty()).distinct().toList();
    if (columns.stream().allMatch(UnitedLevels::isYesNo)) {
      List<String> names = byTruth(columns);
      List<Optional<Boolean>> meanings = events.stream().map(Levels::truth).distinct().toList();
      return withEvent(
          names,
          names.stream().filter(name -> meanings.contains(Levels.truth(name))).toList(),
          Matching.TRUTH);
    }
    List<String> names = byName(columns, conventions);
    // A level that is the event at one site and not at another shows that they mean other things.
    boolean byEvent =
        isOutcome
            && names.size() > 2
            && columns.stream()
                .allMatch(
                    column ->
                        !column.event().isEmpty() && !events.contains(column.levels().get(0)));
    return byEvent
        ? new UnitedLevels(columns.get(0).levels(), columns.get(0).event(), Matching.EVENT)
        : withEvent(names, events, Matching.NAME);
  }

  /** A named event goes last, even if a site that named none has it first. */
  private static UnitedLevels withEvent(
      List<String> names, List<String> events, Matching matching) {
    if (names.size() != 2 || events.size() != 1) {
      return new UnitedLevels(names, "", matching);
    }
    String event = events.get(0);
    return new UnitedLevels(List.of(names.get(1 - names.indexOf(event)), event), event, matching);
  }

  /** A factor's levels, or a flag's 0 and 1. */
  static List<String> levelsOf(Column column) {
    return column.type() == Column.Type.FLAG ? List.of("0", "1") : column.levels();
  }

  static boolean isYesNo(Column column) {
    List<String> levels = levelsOf(column);
    return !levels.isEmpty()
        && levels.stream().map(Levels::truth).filter(Optional::isPresent).distinct().count()
            == levels.size();
  }

  /** The spellings and the order are those of the first factor that has both levels. */
  private static List<String> byTruth(List<Column> columns) {
    Map<Boolean, String> spellings = new LinkedHashMap<>();
    columns.stream()
        .sorted(Comparator.comparingInt(Column::width).thenComparing(Column::isFactor).reversed())
        .flatMap(column -> levelsOf(column).stream())
        .forEach(level -> spellings.putIfAbsent(Levels.truth(level).orElseThrow(), level));
    boolean ordered = columns.stream().anyMatch(column -> column.width() > 0);
    return List.copyOf((ordered ? spellings : new TreeMap<>(spellings)).values());
  }

  /** Keeps every site's order where they agree, and sorts what that leaves open. */
  private static List<String> byName(List<Column> columns, Conventions conventions) {
    List<String> all =
        columns.stream().flatMap(column -> column.levels().stream()).distinct().toList();
    Comparator<String> order =
        conventions == Conventions.CURRENT ? Levels.orderOf(all) : ORDER_OF_VERSION_0_1;
    List<List<String>> waiting =
        columns.stream()
            .<List<String>>map(column -> new ArrayList<>(column.levels()))
            .collect(Collectors.toCollection(ArrayList::new));
    List<String> united = new ArrayList<>();
    while (united.size() < all.size()) {
      waiting.removeIf(List::isEmpty);
      String next =
          waiting.stream()
              .map(levels -> levels.get(0))
              .filter(level -> waiting.stream().allMatch(levels -> levels.indexOf(level) <= 0))
              .min(order)
              .orElse(waiting.get(0).get(0));
      united.add(next);
      waiting.forEach(levels -> levels.remove(next));
    }
    return united;
  }

  /** The index of a united level among one site's, or −1 if the site lacks it. */
  int indexAt(Column local, String level) {
    List<String> own = levelsOf(local);
    return switch (matching) {
      case NAME -> own.indexOf(level);
      case TRUTH -> own.stream().map(Levels::truth).toList().indexOf(Levels.truth(level));
      case EVENT -> names.indexOf(level);
    };
  }

  private static @Nullable BigDecimal number(String level) {
    return level.matches("-?\\d{1,30}(\\.\\d{1,30})?") ? new BigDecimal(level) : null;
  }
}
