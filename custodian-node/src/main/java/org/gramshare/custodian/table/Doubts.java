package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Levels;

/** Things about a usable column that the steward should look at. Nothing is changed for them. */
final class Doubts {
  private static final Set<Double> HIGH_CODES =
      Set.of(88.0, 99.0, 99.9, 888.0, 999.0, 999.9, 9999.0, 99999.0, 999999.0);
  private static final Set<Double> LOW_CODES =
      Set.of(-1.0, -7.0, -8.0, -9.0, -88.0, -99.0, -999.0, -9999.0, -99999.0);

  private Doubts() {}

  static List<String> about(RawColumn column, Verdict verdict) {
    if (verdict.kind() != Kind.CATEGORY) {
      return column.isComputed() ? List.of() : aboutNumbers(column);
    }
    List<String> doubts = aboutLevels(column);
    if (!verdict.evidence().isEmpty()) {
      doubts.add(
          0,
          "it is taken for a code (%s), and so for a factor; if it is a measure, set 'type: number'"
              .formatted(verdict.evidence()));
    }
    return doubts;
  }

  private static List<String> aboutLevels(RawColumn column) {
    Map<String, Set<String>> alike = new TreeMap<>();
    Set<String> known = new HashSet<>();
    FactorCoding coding = new FactorCoding(column);
    for (String label : column.labelCounts().keySet()) {
      String level = coding.release(label);
      known.add(label);
      known.addAll(coding.lineage(label));
      alike.computeIfAbsent(Labels.gist(level), unused -> new TreeSet<>()).add(level);
    }
    List<String> doubts = new ArrayList<>();
    alike.values().stream()
        .filter(levels -> levels.size() > 1)
        .forEach(
            levels ->
                doubts.add(
                    "the levels %s differ only in case or spacing; 'merge' joins them"
                        .formatted(Remedy.list(levels))));
    column.spec().mergedLevels().stream()
        .filter(level -> !known.contains(level) && !level.equals(Labels.MISSING))
        .forEach(level -> doubts.add("the spec merges a level '" + level + "' that no row has"));
    Recoding recoding = new Recoding(column.spec());
    List<String> unused = recoding.unused(column.labelCounts().keySet());
    if (!unused.isEmpty()) {
      doubts.add("the spec recodes " + Remedy.list(unused) + ", which no row has");
    }
    List<String> bare =
        column.labelCounts().keySet().stream()
            .filter(label -> !recoding.covers(label) && !Double.isNaN(Notation.plain(label)))
            .filter(label -> coding.release(label).equals(label))
            .filter(label -> !column.spec().levels().contains(label))
            .filter(label -> !column.spec().recodedLevels().containsValue(label))
            .limit(8)
            .toList();
    if (!bare.isEmpty() && !column.spec().recodedLevels().isEmpty()) {
      doubts.add("'recode' does not name " + Remedy.list(bare) + ", so each is a level of its own");
    }
    if (!column.numbers().whole()) {
      doubts.add(
          "the source holds its codes as numbers, so 250.1 and 250.10 are one level; store them as text to keep them apart");
    }
    if (coding.respells()) {
      doubts.add("its several spellings of yes and no are read as two levels");
    }
    return doubts;
  }

  /** The least and the greatest number, if they look like codes for missing. */
  static DoubleStream missingCodes(RawColumn column) {
    NumberSummary numbers = column.numbers();
    boolean high = HIGH_CODES.contains(numbers.most()) && numbers.most() > 1.2 * numbers.nextMost();
    boolean low =
        LOW_CODES.contains(numbers.least())
            && numbers.nextLeast() >= 0
            && column.tally().distinct() > 2;
    return DoubleStream.of(low ? numbers.least() : Double.NaN, high ? numbers.most() : Double.NaN)
        .filter(Double::isFinite);
  }

  private static List<String> aboutNumbers(RawColumn column) {
    NumberSummary numbers = column.numbers();
    List<String> doubts = new ArrayList<>();
    int distinct = column.tally().distinct();
    missingCodes(column)
        .forEach(
            code ->
                doubts.add(
                    "%s may be a code for missing; if so, set 'missing-codes: [%1$s]'"
                        .formatted(Levels.plain(code))));
    if (column.spec().needsNumber()) {
      return doubts;
    }
    boolean flag = numbers.least() == 0 && numbers.most() == 1;
    boolean few = distinct > 1 && distinct <= 10 && numbers.count() >= 10L * distinct;
    if (numbers.whole() && !flag && few) {
      doubts.add("its whole numbers may be codes for categories; if so, set 'type: factor'");
    }
    return doubts;
  }
}
