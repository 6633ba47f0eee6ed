package org.gramshare.custodian.table;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.Plan;

/** A dataset's rows in another form, such as one group of them. All else is the dataset's. */
record Part(Table whole, Schema schema, Moments moments, Passes passes) implements Table {
  /** The way to its rows. */
  interface Passes {
    <T> T run(Aggregate<Rows, T> aggregate);
  }

  @Override
  public <T> T aggregate(Aggregate<Rows, T> aggregate) {
    return passes.run(aggregate);
  }

  @Override
  public Optional<Scale> scale(String column) {
    List<String> present = schema.column(schema.indexOf(column)).levels();
    return whole
        .scale(column)
        .map(
            scale ->
                new Scale(
                    scale.levels().stream().filter(present::contains).toList(), scale.certain()));
  }

  @Override
  public Map<String, Origin> origins() {
    return whole.origins();
  }

  @Override
  public Optional<Plan> plan() {
    return whole.plan();
  }

  @Override
  public List<Fill> fills() {
    return whole.fills();
  }
}
