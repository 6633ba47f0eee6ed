package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Change;

/**
 * What may be filled. A filled outcome invents results, and so does a filled yes/no answer. Any
 * other filled number needs its flag, or nobody could tell which values were made up.
 */
final class Filling {
  private Filling() {}

  /** Why a coding's treatment of missing values is refused, if it is. */
  static Optional<Obstacle> obstacle(RawTable raw, Coding coding, DatasetSpec spec) {
    String name = coding.source();
    RawColumn column = raw.column(name);
    if (column.spec().missing() == ColumnSpec.Missing.DROP
        || (column.filledCells() == raw.rows()
            && !(column.spec().missing() == ColumnSpec.Missing.IMPUTE
                && spec.outcomeInputs().contains(name)))) {
      return Optional.empty();
    }
    boolean factor = coding instanceof FactorCoding;
    boolean imputed = column.spec().missing() == ColumnSpec.Missing.IMPUTE;
    Remedy drop = Remedy.on(name, factor ? "type: factor, missing: drop" : "missing: drop");
    if (spec.outcomeInputs().contains(name)) {
      return Optional.of(
          new Obstacle(
              "'%s' is an outcome, so its missing values cannot be %s: that would invent results. Drop those rows."
                  .formatted(name, imputed ? "imputed" : factor ? "a level" : "filled"),
              drop));
    }
    if (imputed) {
      return Optional.empty();
    }
    if (coding instanceof FactorCoding levels
        ? levels.fillsMissing() && levels.levels().size() <= 2
        : column.tally().distinct() <= 2) {
      return Optional.of(
          new Obstacle(
              ("'%s' has two values, so a missing one cannot be filled or merged with either: that would invent an answer."
                      + " Drop those rows, or keep them apart with 'type: factor, missing: level'.")
                  .formatted(name),
              drop));
    }
    if (!factor && !spec.column(Change.Filled.flagOf(name)).released()) {
      return Optional.of(
          new Obstacle(
              "'%s' is filled, so it cannot be released without its flag '%s'. Release the flag, or drop those rows."
                  .formatted(name, Change.Filled.flagOf(name)),
              drop));
    }
    return Optional.empty();
  }

  /**
   * The codings, with the mean as the fill wherever the spec gives none. A filled number's coding
   * is just before its flag's.
   */
  static CodedRows withMeans(RawTable raw, CodedRows coded, DatasetSpec spec) {
    List<Coding> codings = new ArrayList<>(coded.codings());
    Census.Result census = null;
    for (int j = 1; j < codings.size(); j++) {
      if (codings.get(j) instanceof NumberCoding flag
          && flag.isFlag()
          && spec.column(flag.source()).fill().isEmpty()) {
        census = census == null ? raw.aggregate(new Census(coded)) : census;
        NumberCoding number =
            ((NumberCoding) codings.get(j - 1)).filledWith(census.values(j - 1), census.values(j));
        codings.set(j - 1, number);
        codings.set(j, number.flag());
      }
    }
    return new CodedRows(codings, coded.unused(), coded.imputed());
  }
}
