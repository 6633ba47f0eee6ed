package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Levels;

/**
 * Which of a plan's levels a column's labels seem to be.
 *
 * @param levels the level of each label that has one
 * @param unknown the labels that seem to mean "not known"
 * @param unmatched the others
 * @param guessed whether some level rests on more than spelling, so that only a person can accept
 *     it
 */
record LevelMatch(
    Map<String, String> levels, List<String> unknown, List<String> unmatched, boolean guessed) {
  /** Yes and no in the languages that exports most often have. */
  private static final Set<String> YES =
      Set.of(
          "si",
          "sim",
          "ja",
          "j",
          "oui",
          "tak",
          "ano",
          "da",
          "kylla",
          "evet",
          "igen",
          "present",
          "positive");

  private static final Set<String> NO =
      Set.of(
          "nao",
          "nein",
          "nee",
          "nej",
          "nei",
          "non",
          "nie",
          "ne",
          "nu",
          "ei",
          "nem",
          "absent",
          "negative");

  private static final Set<String> UNKNOWN_CODES =
      Set.of("8", "9", "88", "99", "999", "-1", "-9", "-99");

  static LevelMatch of(Collection<String> labels, List<String> planned) {
    Map<String, String> levels = new LinkedHashMap<>();
    for (String label : labels) {
      (planned.contains(label)
              ? Optional.of(label)
              : only(
                  planned,
                  level -> Labels.gist(level).equals(Labels.gist(Recoding.unpadded(label)))))
          .ifPresent(level -> levels.put(label, level));
    }
    boolean answers =
        planned.stream().flatMap(level -> Levels.truth(level).stream()).distinct().count() == 2;
    boolean guessed = false;
    // A lone 1 is no yes: beside a 2 it may as well be no.
    if (answers
        && labels.stream().flatMap(label -> answer(label).stream()).distinct().count()
            == Math.min(2, labels.size())) {
      for (String label : labels) {
        Optional<String> level =
            answer(label)
                .flatMap(yes -> only(planned, own -> Levels.truth(own).equals(Optional.of(yes))));
        if (level.isPresent() && levels.putIfAbsent(label, level.get()) == null) {
          guessed |= Levels.truth(Recoding.unpadded(label)).isEmpty();
        }
      }
    }
    boolean complete = levels.values().containsAll(planned);
    List<String> unknown =
        labels.stream()
            .filter(label -> !levels.containsKey(label))
            .filter(
                label ->
                    Labels.meansUnknown(label)
                        || (complete
                            && (UNKNOWN_CODES.contains(label)
                                || (answers && label.matches("(?i)u|dk|nk|nd")))))
            .toList();
    List<String> rest =
        labels.stream()
            .filter(label -> !levels.containsKey(label) && !unknown.contains(label))
            .toList();
    Map<String, String> byStart =
        byStart(rest, planned.stream().filter(level -> !levels.containsValue(level)).toList());
    levels.putAll(byStart);
    return new LevelMatch(
        levels, unknown, byStart.isEmpty() ? rest : List.of(), guessed || !byStart.isEmpty());
  }

  /**
   * Female for F, or OTH for Other. Initials mislead between languages, so it is all of them or
   * none.
   */
  private static Map<String, String> byStart(List<String> labels, List<String> open) {
    Map<String, String> levels = new LinkedHashMap<>();
    for (String label : labels) {
      String word = ColumnMatch.letters(label);
      only(
              open,
              level ->
                  word.matches("\\p{L}+")
                      && !ColumnMatch.letters(level).isEmpty()
                      && (word.startsWith(ColumnMatch.letters(level))
                          || ColumnMatch.letters(level).startsWith(word)))
          .ifPresent(level -> levels.put(label, level));
    }
    return Set.copyOf(levels.values()).size() == labels.size() ? levels : Map.of();
  }

  private static Optional<Boolean> answer(String label) {
    String word = ColumnMatch.letters(label);
    return Levels.truth(Recoding.unpadded(label))
        .or(
            () ->
                YES.contains(word) || NO.contains(word)
                    ? Optional.of(YES.contains(word))
                    : Optional.empty());
  }

  private static Optional<String> only(List<String> levels, Predicate<String> test) {
    List<String> found = levels.stream().filter(test).toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** The same, for some of the labels. */
  LevelMatch only(Set<String> labels) {
    Map<String, String> some = new LinkedHashMap<>(levels);
    some.keySet().retainAll(labels);
    return new LevelMatch(
        some,
        unknown.stream().filter(labels::contains).toList(),
        unmatched.stream().filter(labels::contains).toList(),
        guessed && !some.isEmpty());
  }

  /** The column's settings that would do this, or empty. */
  String settings() {
    String recodes =
        levels.entrySet().stream()
            .filter(pair -> !pair.getKey().equals(pair.getValue()))
            .map(pair -> Remedy.quote(pair.getKey()) + ": " + Remedy.quote(pair.getValue()))
            .collect(joining(", "));
    return Stream.of(
            recodes.isEmpty() ? "" : "recode: {" + recodes + "}",
            unknown.isEmpty() ? "" : "missing-codes: " + Remedy.list(unknown))
        .filter(setting -> !setting.isEmpty())
        .collect(joining(", "));
  }

  /** What the steward should check in them, or empty. */
  String doubt() {
    return Stream.of(
            guessed ? "the levels are guessed from their words" : "",
            unknown.isEmpty() ? "" : Remedy.list(unknown) + " is taken to mean \"not known\"")
        .filter(doubt -> !doubt.isEmpty())
        .collect(joining("; "));
  }
}
