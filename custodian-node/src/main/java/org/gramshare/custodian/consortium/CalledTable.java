package org.gramshare.custodian.consortium;

import static org.gramshare.shared.Reason.NOT_AS_CALLED;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.node.Submission;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.sum.Layout;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;

/**
 * Reads a site's table exactly as a call asks. The lead cannot recode one site's part of a sum, so
 * every site must code alike.
 */
final class CalledTable {
  private static final String CURE =
      " A consortium needs all the plan's columns and levels from every member; its rules on counts apply to the sum. A member that cannot give them runs 'gramshare-node refuse'.";

  private CalledTable() {}

  /**
   * @throws GramshareException if it cannot be read, lacks a column, or codes one otherwise
   */
  static Dataset read(Submission submission, Layout layout) {
    submission.spec().checkPlain("A consortium's release");
    checkSpec(submission.spec(), layout.data());
    // A member cannot leave a column out, so it has no other answer to a loss of rows. It is still
    // warned.
    submission.spec().apply(new Remedy("{allow-row-loss: true}"));
    Dataset dataset;
    try {
      dataset = Preparation.read(submission, remedy -> !remedy.leavesOut());
    } catch (GramshareException e) {
      List<String> lacking =
          Obstacle.remediesOf(e).stream()
              .filter(Remedy::leavesOut)
              .flatMap(remedy -> remedy.column().stream())
              .toList();
      if (lacking.isEmpty()) {
        throw e.reason() == Reason.SPEC_INCOMPLETE && Obstacle.remediesOf(e).isEmpty()
            ? e.restated(e.getMessage() + "\n" + CURE.strip())
            : e;
      }
      throw notAsCalled(
              lacking.get(0),
              "The table has no usable '%s'. If it is there under another name, say so with 'from' in the spec; 'inspect --call' proposes such lines.")
          .because(e);
    }
    Optional<GramshareException> problem = problem(dataset, layout);
    if (problem.isPresent()) {
      dataset.close();
      throw problem.get();
    }
    return dataset;
  }

  private static void checkSpec(DatasetSpec spec, PlannedData data) {
    for (String name :
        Stream.concat(
                data.columns().stream().map(PlannedColumn::name),
                data.terms().stream().map(DerivedTerm::term))
            .toList()) {
      if (!spec.column(name).released()) {
        throw notAsCalled(name, "The spec leaves out '%s'.");
      }
    }
  }

  private static Optional<GramshareException> problem(Dataset dataset, Layout layout) {
    Predicate<String> lacks = layout.data().lackedBy(dataset.schema());
    Stream<GramshareException> lacking =
        layout.data().columns().stream()
            .map(PlannedColumn::name)
            .filter(lacks)
            .map(name -> notAsCalled(name, "The table has no usable '%s'."));
    Stream<GramshareException> recoded =
        dataset.changes().all().stream()
            .filter(
                change ->
                    layout.data().isDeparture(change)
                        && (change instanceof Change.Merged
                            || change instanceof Change.Filled
                            || change instanceof Change.MissingAsLevel))
            .map(
                change ->
                    notAsCalled(
                        change.column(),
                        change instanceof Change.Merged
                            ? "The spec merges levels of '%s'. Take that 'merge' out."
                            : "The spec treats the missing values of '%s' otherwise than the plan. Take that setting out."));
    Stream<GramshareException> unplanned =
        dataset.schema().columns().stream()
            .filter(
                column ->
                    column.derivation() == null
                        && layout
                            .schema()
                            .find(column.name())
                            .filter(whole -> whole.levels().containsAll(column.levels()))
                            .isEmpty())
            .map(
                column ->
                    notAsCalled(
                        column.name(), "The plan does not have '%s' as the spec makes it."));
    return Stream.of(lacking, recoded, unplanned).flatMap(Function.identity()).findFirst();
  }

  private static GramshareException notAsCalled(String column, String problem) {
    return NOT_AS_CALLED.error(problem.replace("%s", column) + CURE).with("column", column);
  }
}
