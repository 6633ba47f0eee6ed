package org.gramshare.custodian.consortium;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gramshare.custodian.policy.GramRule;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.sum.Member;
import org.gramshare.custodian.sum.Sum;
import org.gramshare.custodian.sum.SummedTable;
import org.gramshare.custodian.sum.Summing;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.ReleasedMoments;
import org.gramshare.shared.release.Statement;

/** The shares of a call, added up as they come. Used by one thread. */
final class Collected {
  private final CallFile call;
  private final Summing summing;
  private final List<Statement> statements = new ArrayList<>();
  private final Set<Change> changes = new LinkedHashSet<>();
  private final Set<String> laterModels = new HashSet<>();
  private final Set<String> laterSites = new HashSet<>();
  private Policy policy;

  Collected(CallFile call, Policy leads) {
    this.call = call;
    this.policy = leads;
    this.summing = new Summing(call.layout(), (long) leads.limit(Limit.MAX_SAMPLE_ROWS));
  }

  /**
   * Shares come in the roster's order. A departure is released without its site, which may be tiny.
   */
  void add(Share share) {
    policy = policy.strictest(share.member().name(), share.statement().policy());
    summing.add(share.member(), share.masked());
    statements.add(share.statement());
    share
        .changes()
        .forEach(
            change ->
                changes.add(
                    change instanceof Change.IncompleteRowsDropped
                        ? change
                        : new Change.Other(
                            change.column(),
                            change.sentence().replaceFirst("\\.$", "")
                                + ", at one or more of the sites.")));
    laterModels.addAll(share.use().laterModels());
    laterSites.addAll(share.use().laterSites());
  }

  /** The strictest of the members' limits. */
  Policy policy() {
    return policy;
  }

  List<Member> members() {
    return summing.members();
  }

  /** The samples stay whole if the limits allow, since a part of one is no longer balanced. */
  Sum open(OptionalInt sampleRows, SplittableRandom random) {
    return summing.open(
        GramRule.fewestShared(call.layout().schema().width(), policy),
        rows ->
            sampleRows.isPresent()
                ? sampleRows.getAsInt()
                : (long)
                    Math.min(
                        policy.limit(Limit.MAX_SAMPLE_ROWS),
                        policy.limit(Limit.MAX_SAMPLE_RATIO) * (double) rows),
        random);
  }

  ReleasedMoments.Consortium moments(SummedTable table) {
    return new ReleasedMoments.Consortium(table.moments(), table.strata(), call.call(), statements);
  }

  Disclosure disclosure(SummedTable table) {
    Schema schema = table.schema();
    Stream<Change> departures =
        changes.stream()
            .filter(
                change -> change.column().isEmpty() || schema.find(change.column()).isPresent());
    List<Disclosure.Outcome> outcomes =
        call.plan().plan().data().outcomes().entrySet().stream()
            .flatMap(
                outcome ->
                    schema.find(outcome.getKey()).stream()
                        .map(
                            column ->
                                new Disclosure.Outcome(
                                    column.name(),
                                    DeclaredModel.family(column, outcome.getValue())
                                        .distribution()
                                        .toString(),
                                    OptionalDouble.empty())))
            .toList();
    return new Disclosure(
        policy.describeForSum(),
        generator(table.strata()),
        outcomes,
        new Changes(Stream.concat(table.changes().stream(), departures).toList()));
  }

  private static String generator(Strata strata) {
    if (!strata.hasMembersSample()) {
      return "drawn from the Gram matrix alone, since no site could give a sample";
    }
    return "drawn by each larger site under its own policy"
        + (strata.shared().isPresent() ? ", and borrowed from those for the small sites" : "");
  }

  /** A model is late if it was at any site. */
  PlanUse use() {
    List<String> models = call.plan().plan().models().stream().map(PlannedModel::name).toList();
    return new PlanUse(
        call.plan(),
        models.stream().filter(laterModels::contains).toList(),
        models.stream()
            .filter(name -> laterSites.contains(name) && !laterModels.contains(name))
            .toList());
  }
}
