package org.gramshare.custodian.report;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.release.SignedPlan;
import org.gramshare.shared.text.Numbers;

/**
 * What a site made of a plan, for its steward.
 *
 * @param mapping how each of the plan's columns is read from the source, a sentence each
 * @param departures what the site had to change, a sentence each
 * @param models which of the models it can join, as a sentence
 */
public record PlanReview(
    SignedPlan signed, List<String> mapping, List<String> departures, String models) {
  /** Sets a table beside the plan that it was read under. */
  public static PlanReview of(SignedPlan signed, DatasetSpec spec, Dataset dataset) {
    PlannedData data = signed.plan().data();
    Predicate<String> lacks = data.lackedBy(dataset.schema());
    Stream<String> leftOut =
        Stream.concat(
                data.columns().stream().map(PlannedColumn::name),
                data.terms().stream().map(DerivedTerm::term))
            .filter(lacks)
            .map(name -> name + ": it is left out.");
    Stream<String> changed =
        dataset.changes().all().stream().filter(data::isDeparture).map(Change::sentence);
    // A recoding that joins all of a column's values looks just like this.
    Stream<String> constant =
        data.columns().stream()
            .map(PlannedColumn::name)
            .filter(lacks.negate())
            .filter(name -> isConstant(name, dataset))
            .map(
                name ->
                    name + ": every row has the same value. Check that this is so in the source.");
    return new PlanReview(
        signed,
        data.columns().stream()
            .map(PlannedColumn::name)
            .filter(lacks.negate())
            .map(name -> mapping(name, spec))
            .toList(),
        Stream.of(changed, constant, leftOut).flatMap(Function.identity()).toList(),
        "This site " + signed.plan().joining(lacks) + ".");
  }

  private static boolean isConstant(String name, Dataset dataset) {
    int index = dataset.schema().indexOf(name);
    int slot = dataset.schema().firstSlot(index);
    return dataset.schema().column(index).width() == 0
        || dataset.moments().covariance(slot, slot)
            <= Cholesky.ROUNDING * Cholesky.ROUNDING * Math.pow(dataset.moments().mean(slot), 2);
  }

  private static String mapping(String name, DatasetSpec spec) {
    ColumnSpec column = spec.column(name);
    Conversion conversion = column.conversion();
    return name
        + ": "
        + Stream.of(
                Stream.of(
                    (column.computation().isPresent() ? "computed from " : "from ")
                        + String.join(", ", spec.sourcesOf(name))),
                column.recodedLevels().entrySet().stream()
                    .map(recode -> recode.getKey() + " is " + recode.getValue()),
                column.recodes().entrySet().stream()
                    .map(recode -> recode.getKey() + " is " + Levels.plain(recode.getValue())),
                column.missingCodes().stream().map(code -> code + " is missing"),
                Stream.of("times " + Numbers.significant(conversion.scale()))
                    .filter(unused -> conversion.scale() != 1),
                Stream.of("plus " + Numbers.significant(conversion.shift()))
                    .filter(unused -> conversion.shift() != 0))
            .flatMap(Function.identity())
            .collect(joining("; "))
        + ".";
  }
}
