package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.Units;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.plan.PlannedColumn;

/**
 * The source's column that one of a plan's seems to be.
 *
 * @param certain whether their names differ only in case and punctuation
 * @param evidence why it seems so
 */
record ColumnMatch(RawColumn source, boolean certain, String evidence) {
  /** From the strongest. */
  private enum Evidence {
    SAME_NAME("its name"),
    SAME_WORDS("its name or label"),
    OWN_LEVELS("its levels"),
    SIMILAR_WORDS("a likeness of its name or label");

    private final String words;

    Evidence(String words) {
      this.words = words;
    }
  }

  private static final List<List<Pattern>> OPPOSITES =
      List.of(
          List.of(
              Pattern.compile("\\p{L}?(dead|died|death)|deceased|mortality|expired"),
              Pattern.compile("alive|living|surviv(ed|al|or)")),
          List.of(Pattern.compile("male|man"), Pattern.compile("female|woman")));

  private static final Set<String> FILLERS =
      Set.of("at", "in", "of", "to", "on", "the", "and", "per");

  /**
   * The match of each planned column that has one, by its name. A column that may identify people,
   * or is a date, matches only by its very name. Where two match equally well, neither does.
   */
  static Map<String, ColumnMatch> all(
      List<PlannedColumn> planned, List<RawColumn> sources, Function<RawColumn, Verdict> typing) {
    Map<String, ColumnMatch> matches = new HashMap<>();
    List<RawColumn> open = new ArrayList<>(sources);
    for (PlannedColumn column : planned) {
      sources.stream()
          .filter(source -> source.name().equals(column.name()))
          .forEach(
              source -> {
                matches.put(column.name(), new ColumnMatch(source, true, Evidence.SAME_NAME.words));
                open.remove(source);
              });
    }
    for (Evidence evidence : Evidence.values()) {
      Map<PlannedColumn, List<RawColumn>> found = new LinkedHashMap<>();
      planned.stream()
          .filter(column -> !matches.containsKey(column.name()))
          .forEach(
              column ->
                  found.put(
                      column,
                      open.stream()
                          .filter(
                              source ->
                                  (evidence == Evidence.SAME_NAME
                                          || couldBe(column, source, typing.apply(source)))
                                      && shows(evidence, column, source))
                          .toList()));
      found.forEach(
          (column, candidates) -> {
            if (candidates.size() == 1
                && found.values().stream().filter(candidates::equals).count() == 1
                && open.remove(candidates.get(0))) {
              matches.put(
                  column.name(),
                  new ColumnMatch(
                      candidates.get(0), evidence == Evidence.SAME_NAME, evidence.words));
            }
          });
    }
    return matches;
  }

  /** Whether one is named for dying and the other for living, or they are for different sexes. */
  static boolean areOpposites(PlannedColumn column, RawColumn source) {
    List<String> theirs = words(column.name());
    List<String> ours = words(source.name());
    return OPPOSITES.stream().anyMatch(pair -> side(pair, theirs) * side(pair, ours) < 0);
  }

  /** 1 if the words name only the first of a pair, −1 if only the second, and otherwise 0. */
  private static int side(List<Pattern> pair, List<String> words) {
    return Boolean.compare(
        words.stream().anyMatch(pair.get(0).asMatchPredicate()),
        words.stream().anyMatch(pair.get(1).asMatchPredicate()));
  }

  /** Whether it is of the right sort, whatever its name. */
  static boolean couldBe(PlannedColumn column, RawColumn source, Verdict verdict) {
    if (column.isFactor() || column.isFlag()) {
      return (verdict.kind().isUsable()
              || verdict.kind() == Kind.CODE
              || verdict.kind() == Kind.STRAYS)
          && (source.tally().distinct() <= 2 * Math.max(2, column.levels().size()) + 2
              || (column.isFlag() && source.textCells() == 0 && source.numbers().most() <= 1));
    }
    return (verdict.kind() == Kind.MEASURE
            || verdict.kind() == Kind.STRAYS
            || verdict.kind() == Kind.AMBIGUOUS)
        && source.tally().distinct() > 2;
  }

  private static boolean shows(Evidence evidence, PlannedColumn column, RawColumn source) {
    List<List<String>> theirs =
        Stream.of(column.name(), column.label())
            .map(ColumnMatch::words)
            .filter(words -> !words.isEmpty())
            .toList();
    List<List<String>> ours =
        Stream.of(source.name(), source.description())
            .map(ColumnMatch::words)
            .filter(words -> !words.isEmpty())
            .toList();
    return switch (evidence) {
      case SAME_NAME ->
          !letters(column.name()).isEmpty()
              && letters(column.name()).equals(letters(source.name()));
      case SAME_WORDS -> !Collections.disjoint(theirs, ours);
      case OWN_LEVELS -> hasLevelsOf(column, source);
      case SIMILAR_WORDS ->
          theirs.stream()
              .anyMatch(
                  one ->
                      ours.stream()
                          .anyMatch(other -> resembles(one, other) || resembles(other, one)));
    };
  }

  /** Answers and numbers are too common to tell a column by. */
  private static boolean hasLevelsOf(PlannedColumn column, RawColumn source) {
    if (column.levels().stream().allMatch(level -> level.matches("[\\d.-]+"))
        || column.levels().stream()
                .flatMap(level -> Levels.truth(level).stream())
                .distinct()
                .count()
            == 2) {
      return false;
    }
    LevelMatch match = LevelMatch.of(source.labelCounts().keySet(), column.levels());
    return match.levels().size() > Math.max(1, 2 * match.unmatched().size());
  }

  /**
   * Whether one is the other's initials, or each of its words starts one of the other's, or is
   * started by one.
   */
  private static boolean resembles(List<String> shorter, List<String> longer) {
    String initials = longer.stream().map(word -> word.substring(0, 1)).collect(joining());
    return (longer.size() > 1 && shorter.equals(List.of(initials)))
        || shorter.stream()
            .allMatch(
                word ->
                    longer.stream()
                        .anyMatch(
                            other ->
                                Math.min(word.length(), other.length()) >= 3
                                    ? word.startsWith(other) || other.startsWith(word)
                                    : word.equals(other)));
  }

  /** In lower case, without accents, fillers, units, or what is in brackets. */
  private static List<String> words(String text) {
    String bare =
        text.substring(0, Math.min(text.length(), 200))
            .replaceAll("[(\\[][^()\\[\\]]*[)\\]]", " ")
            .replaceAll("(?<=\\p{Ll}{2})(?=\\p{Lu})|(?<=\\p{L}{3})(?=\\d)", " ");
    return Pattern.compile("[^\\p{L}\\p{M}\\d]+")
        .splitAsStream(bare)
        .map(ColumnMatch::letters)
        .filter(
            word -> !word.isEmpty() && !FILLERS.contains(word) && Units.mentionedIn(word).isEmpty())
        .toList();
  }

  /** Only the letters and digits, in lower case and without accents. */
  static String letters(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKD)
        .replaceAll("[^\\p{L}\\d]", "")
        .toLowerCase(Locale.ROOT);
  }

  /** The unit that a source's column mentions in its label or its name. */
  static Optional<String> unitOf(RawColumn source) {
    return Units.mentionedIn(source.description()).or(() -> Units.mentionedIn(source.name()));
  }
}
