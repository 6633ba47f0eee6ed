package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.RELEASE_TOO_WIDE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.release.ReleaseLimits;

/** Adds the spec's derived columns to the measured ones. */
final class DerivedColumns {
  private DerivedColumns() {}

  /**
   * The full schema. A derived column's type and sign come from a pass over the rows.
   *
   * @throws GramshareException if a term is not defined in every row, or clients would refuse so
   *     many columns
   */
  static Schema extend(MeasuredRows rows, DatasetSpec spec) {
    Schema inputs = rows.schema();
    List<Column> measured = inputs.columns();
    List<Column> columns = new ArrayList<>(measured);
    List<Obstacle> obstacles = new ArrayList<>();
    for (DerivedTerm term : spec.derived()) {
      if (spec.column(term.term()).released()
          && term.inputs().stream().allMatch(name -> spec.column(name).released())) {
        if (term.width(inputs) > ReleaseLimits.MAX_COLUMNS) {
          throw BAD_SETTING
              .error("The product '" + term.term() + "' has too many columns. Merge levels first.")
              .with("term", term.term());
        }
        cappedAway(term, spec).ifPresent(obstacles::add);
        columns.addAll(
            term.hazard()
                .map(asked -> HazardFit.term(asked, rows, inputs))
                .orElse(term)
                .expand(inputs));
      }
    }
    Obstacle.raise(obstacles);
    Schema draft = new Schema(columns);
    ReleaseLimits.excess(draft, 1)
        .ifPresent(
            excess -> {
              Column widest = Collections.max(measured, Comparator.comparingInt(Column::width));
              throw RELEASE_TOO_WIDE.error(
                  "The table has %s. The widest is '%s', with %,d: release fewer columns, or merge levels (max-levels)."
                      .formatted(excess, widest.name(), widest.width()));
            });
    if (columns.size() == measured.size()) {
      return draft;
    }
    List<NumberSummary> values = rows.aggregate(draft, new Summaries(measured.size()));
    for (int j = measured.size(); j < columns.size(); j++) {
      Column column = columns.get(j);
      columns.set(
          j,
          values
              .get(j - measured.size())
              .column(column.name(), spec.column(column.name()), column.derivation()));
    }
    return new Schema(columns);
  }

  /** A cap on the near side of a step puts everyone beyond the step on its wrong side. */
  private static Optional<Obstacle> cappedAway(DerivedTerm term, DatasetSpec spec) {
    return term.transforms().stream()
        .flatMap(side -> side instanceof Derivation.Step step ? Stream.of(step) : Stream.empty())
        .filter(
            step -> {
              ColumnSpec input = spec.column(step.input());
              return input.hasOwnBounds()
                  && step.isBeyond(input.bottom()) == step.isBeyond(input.top());
            })
        .findFirst()
        .map(
            step ->
                new Obstacle(
                    "'%s' is capped here so that nobody is left on one side of %s, and they would be counted on the other. Move the cap beyond the break, or leave the term out."
                        .formatted(step.input(), step.term()),
                    spec.essential().contains(term.term())
                        ? List.of()
                        : List.of(
                            Remedy.leaveOut(term.term())
                                .doubting("a cap would put some people on its wrong side"))));
  }
}
