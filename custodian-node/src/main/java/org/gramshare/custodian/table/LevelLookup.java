package org.gramshare.custodian.table;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DeclaredLevels;
import org.gramshare.shared.data.Levels;

/** Finds a label among the levels that a spec declares, by nothing but that label and the spec. */
final class LevelLookup {
  private final ColumnSpec spec;
  private final Recoding recoding;
  private final List<String> levels;

  /** The spec's levels and the members of its merges, by each way to spell them. */
  private final Map<String, String> spellings = new HashMap<>();

  private final Map<Boolean, String> answers = new HashMap<>();

  LevelLookup(ColumnSpec spec) {
    this.spec = spec;
    this.recoding = new Recoding(spec);
    this.levels = DeclaredLevels.of(spec);
    List<String> named =
        Stream.concat(spec.levels().stream(), spec.mergedLevels().stream()).toList();
    named.forEach(level -> spellings.put(Recoding.asNumber(level), level));
    named.forEach(level -> spellings.put(Normalizer.normalize(level, Normalizer.Form.NFC), level));
    named.forEach(level -> answer(level).ifPresent(truth -> answers.putIfAbsent(truth, level)));
  }

  /** Its place among the released levels, or −1. */
  int indexOf(String label) {
    return levels.isEmpty()
        ? -1
        : levels.indexOf(
            DeclaredLevels.released(
                spec, written(Normalizer.normalize(label, Normalizer.Form.NFC))));
  }

  boolean meansMissing(String label) {
    return spec.lineage(written(label)).stream().anyMatch(recoding::isMissingLevel);
  }

  private String written(String label) {
    if (recoding.covers(label)) {
      return recoding.level(label);
    }
    return Stream.of(label, Recoding.unpadded(label), Recoding.asNumber(label))
        .filter(spellings::containsKey)
        .findFirst()
        .map(spellings::get)
        .or(() -> answer(label).filter(unused -> answers.size() == 2).map(answers::get))
        .orElse(label);
  }

  /** A yes or a no in words. A digit may be a code for either. */
  private static Optional<Boolean> answer(String label) {
    return Levels.truth(label).filter(unused -> Character.isLetter(label.charAt(0)));
  }
}
