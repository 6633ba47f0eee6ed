package org.gramshare.custodian;

import java.io.StringReader;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.release.SignedPlan;
import org.gramshare.shared.text.Setting;

/** Plans for the tables of {@link Tables#patients}, as any analyst could sign them. */
public final class Plans {
  private static final TransportKey KEY = TransportKey.forAnalyst("alice");
  private static final double NONE = Double.POSITIVE_INFINITY;

  public static final PlannedColumn AGE = number("age", "years", 18, 100);
  public static final PlannedColumn SEX = factor("sex", "F", "M");
  public static final PlannedColumn DIED = number("died", "", 0, 1);

  private Plans() {}

  public static PlannedColumn number(String name, String unit, double bottom, double top) {
    return new PlannedColumn(
        name, "", unit, List.of(), false, "", bottom, top, false, OptionalDouble.empty(), false);
  }

  public static PlannedColumn number(String name) {
    return number(name, "", -NONE, NONE);
  }

  public static PlannedColumn factor(String name, String... levels) {
    return new PlannedColumn(
        name,
        "",
        "",
        List.of(levels),
        false,
        "",
        -NONE,
        NONE,
        false,
        OptionalDouble.empty(),
        false);
  }

  /**
   * The model "base" needs age and died. The model "full" needs those, the further columns, and the
   * terms, which are written as under 'derived'.
   */
  public static Plan plan(String derived, String where, PlannedColumn... further) {
    List<PlannedColumn> columns = Stream.concat(Stream.of(AGE, DIED), Stream.of(further)).toList();
    List<DerivedTerm> terms =
        Setting.parse("terms", new StringReader("[" + derived + "]")).items().stream()
            .flatMap(item -> DerivedTerm.read(item).stream())
            .toList();
    List<String> all =
        Stream.concat(
                columns.stream().map(PlannedColumn::name), terms.stream().map(DerivedTerm::term))
            .toList();
    return new Plan(
        "trial",
        new AnalystCard("alice", KEY.certificate()),
        Instant.EPOCH,
        new PlannedData("icu", columns, Map.of("died", "binomial"), terms, where),
        List.of(model("base", List.of("age", "died")), model("full", all)));
  }

  public static Plan plan(PlannedColumn... further) {
    return plan("", "", further);
  }

  private static PlannedModel model(String name, List<String> needs) {
    return new PlannedModel(
        name, "died ~ " + String.join(" + ", needs), "binomial", List.of(), List.of(), needs);
  }

  /** The plan without its model "base", so that a site can leave nothing out. */
  public static Plan fullOnly(Plan plan) {
    return new Plan(
        plan.study(), plan.analyst(), plan.signedAt(), plan.data(), plan.models().subList(1, 2));
  }

  public static SignedPlan signed(Plan plan) {
    return SignedPlan.sign(plan, KEY);
  }

  /** A table under a plan, and a site's spec. */
  public static Dataset read(List<String> lines, Plan plan, String yaml) {
    return Tables.inFile(
        lines,
        file ->
            Dataset.read(
                file,
                DatasetSpec.of(plan)
                    .read(Setting.parse("spec.yaml", new StringReader("version: 1\n" + yaml))),
                rows -> {}));
  }
}
