package org.gramshare.custodian.sum;

import static org.gramshare.shared.Reason.SPEC_INCOMPLETE;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.custodian.table.Labels;
import org.gramshare.custodian.table.Scale;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;

/**
 * A consortium's sum, as the lead's spec codes it. Nobody has its rows, so a pass sees the sample
 * in their place. The policy therefore applies to it no rule that needs real rows. Immutable.
 */
public final class SummedTable implements Table {
  private final Plan plan;
  private final Moments moments;
  private final Strata strata;
  private final Rows sample;
  private final List<Change> changes;

  private SummedTable(
      Plan plan, Moments moments, Strata strata, Rows sample, List<Change> changes) {
    this.plan = plan;
    this.moments = moments;
    this.strata = strata;
    this.sample = sample;
    this.changes = changes;
  }

  /**
   * Applies a spec's merges and omissions. It must follow the sum's plan. The sample is made or
   * mended only then, so that it owes nothing to a level or a column that is not released.
   *
   * @throws GramshareException if what is left serves none of the plan's models
   */
  public static SummedTable of(Sum sum, DatasetSpec spec, SplittableRandom random) {
    Plan plan = spec.plan().orElseThrow();
    Moments pooled = sum.gram().moments();
    LeadCoding coding = LeadCoding.of(sum, pooled, spec);
    Predicate<String> lacks = plan.data().lackedBy(coding.schema());
    if (plan.joined(lacks).isEmpty()) {
      throw SPEC_INCOMPLETE.error(
          "With what is left out, the consortium "
              + plan.joining(lacks)
              + ". Keep more, or tell the analyst.");
    }
    List<Change> changes =
        plan.data().columns().stream()
            .flatMap(
                planned ->
                    coding.schema().find(planned.name()).stream()
                        .flatMap(column -> changesOf(planned, column, spec)))
            .toList();
    Moments moments = coding.apply(pooled);
    Strata strata = coding.apply(sum.strata());
    Rows sample =
        sum.sample()
            .map(given -> RareLevels.matched(moments, strata.all(), coding.apply(given), random))
            .orElseGet(
                () ->
                    new GramSample(sum.gram().layout(), coding.schema(), moments)
                        .draw(strata.all().get(0).sampleRows(), random));
    return new SummedTable(plan, moments, strata, sample, changes);
  }

  private static Stream<Change> changesOf(PlannedColumn planned, Column column, DatasetSpec spec) {
    String name = planned.name();
    if (!planned.isFactor()) {
      return Stream.concat(
          Stream.of(
              new Change.BottomCoded(name, planned.bottom()),
              new Change.TopCoded(name, planned.top())),
          planned.fill().stream().mapToObj(fill -> new Change.Filled(name, fill)));
    }
    return column.levels().stream()
        .flatMap(
            level -> {
              List<String> members = spec.column(name).plannedMembers(level);
              return members.size() > 1
                  ? Stream.of(new Change.Merged(name, level, members))
                  : Stream.of(level)
                      .filter(PlannedColumn.MISSING::equals)
                      .map(missing -> new Change.MissingAsLevel(name, missing));
            });
  }

  /** The strata, under its schema. */
  public Strata strata() {
    return strata;
  }

  /** The strata's samples, one after another. */
  public Rows sample() {
    return sample;
  }

  /** What the plan and the lead did to its columns. */
  public List<Change> changes() {
    return changes;
  }

  @Override
  public Schema schema() {
    return sample.schema();
  }

  @Override
  public Moments moments() {
    return moments;
  }

  @Override
  public <T> T aggregate(Aggregate<Rows, T> aggregate) {
    return aggregate.of(sample, 0);
  }

  @Override
  public boolean canDropRows() {
    return false;
  }

  @Override
  public Optional<Plan> plan() {
    return Optional.of(plan);
  }

  @Override
  public Optional<Scale> scale(String column) {
    return plan.data()
        .column(column)
        .filter(PlannedColumn::ordered)
        .flatMap(unused -> schema().find(column))
        .map(
            own ->
                new Scale(
                    own.levels().stream().filter(level -> !Labels.meansUnknown(level)).toList(),
                    true));
  }

  @Override
  public List<Fill> fills() {
    return changes.stream()
        .flatMap(
            change ->
                change instanceof Change.Filled filled
                    ? Stream.of(
                        new Fill(
                            schema().indexOf(filled.column()),
                            schema().indexOf(Change.Filled.flagOf(filled.column())),
                            filled.value()))
                    : Stream.empty())
        .toList();
  }
}
