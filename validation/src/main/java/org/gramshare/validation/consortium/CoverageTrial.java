package org.gramshare.validation.consortium;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.custodian.node.SiteShare;
import org.gramshare.custodian.policy.GramRule;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.sum.Layout;
import org.gramshare.custodian.sum.Sum;
import org.gramshare.custodian.sum.SummedTable;
import org.gramshare.custodian.sum.Summing;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.validation.simulation.Performance;
import org.hipparchus.random.RandomDataGenerator;

/**
 * How often a consortium's intervals hold the true slopes. Each repetition takes new sites through
 * the node's own code for a share and a sum, under the default policy, but with no files or masks.
 *
 * @param asReleased the fit that an analyst gets
 * @param oneIntercept the same without the scatter between the small sites, so that they merely
 *     share an intercept
 */
public record CoverageTrial(Performance asReleased, Performance oneIntercept) {
  private static final AnalystCard ANALYST =
      new AnalystCard("alice", TransportKey.forAnalyst("alice").certificate());

  private record Fits(List<Coefficient> asReleased, List<Coefficient> oneIntercept) {}

  /** The same seed gives the same figures. */
  public static CoverageTrial run(SimulatedSites sites, int repetitions, long seed) {
    List<Fits> fits =
        Stream.generate(new SplittableRandom(seed)::split)
            .limit(repetitions)
            .toList()
            .parallelStream()
            .map(random -> repeat(sites, random))
            .toList();
    double[] truth =
        SimulatedSites.SLOPES.values().stream().mapToDouble(Double::doubleValue).toArray();
    return new CoverageTrial(
        new Performance(truth, fits.stream().map(Fits::asReleased).toList()),
        new Performance(truth, fits.stream().map(Fits::oneIntercept).toList()));
  }

  private static Fits repeat(SimulatedSites sites, SplittableRandom random) {
    Layout layout = Layout.of(sites.plan());
    Policy policy = Policy.defaults();
    RandomDataGenerator patients = new RandomDataGenerator(random.nextLong());
    Summing summing = new Summing(layout, Long.MAX_VALUE);
    for (int rows : sites.sizes()) {
      double[][] columns = sites.draw(rows, patients);
      Schema schema =
          new Schema(
              IntStream.range(0, columns.length)
                  .mapToObj(
                      j ->
                          layout.schema().column(j).isFactor()
                              ? layout.schema().column(j)
                              : Column.describing(layout.schema().column(j).name(), columns[j]))
                  .toList());
      Rows own = Rows.of(schema, columns);
      SiteShare share =
          SiteShare.of(
              "site" + summing.members().size(),
              new Proposal(
                  "ward", Table.of(own), own, Changes.NONE, Set.of("y"), 0, rows, List.of()),
              layout,
              false,
              policy,
              random);
      summing.add(share.member(), share.addend().residues());
    }
    Sum sum =
        summing.open(GramRule.fewestShared(layout.schema().width(), policy), rows -> rows, random);
    Strata strata = sum.strata();
    SummedTable table =
        SummedTable.of(
            sum,
            DatasetSpec.of(
                new Plan(
                    "ward",
                    ANALYST,
                    Instant.EPOCH,
                    sites.plan(),
                    List.of(
                        new PlannedModel(
                            "main", SimulatedSites.FORMULA, "", List.of(), List.of(), List.of())))),
            random);
    SiteData whole = new SiteData("lead", table.moments(), table.sample());
    return new Fits(
        slopes(sites, whole, strata),
        slopes(
            sites,
            whole,
            new Strata(
                strata.all(), strata.roundingVariances(), Optional.empty(), strata.donorRows())));
  }

  /** None if the model cannot be estimated. */
  private static List<Coefficient> slopes(SimulatedSites sites, SiteData whole, Strata strata) {
    try {
      Fit fit = Glm.of(SimulatedSites.FORMULA, sites.family()).fitUnverified(whole, strata);
      return SimulatedSites.SLOPES.keySet().stream().map(fit::coefficient).toList();
    } catch (GramshareException e) {
      if (e.kind() != GramshareException.Kind.NOT_ESTIMABLE
          && e.reason() != Reason.UNSUITABLE_KIND) {
        throw e;
      }
      return List.of();
    }
  }
}
