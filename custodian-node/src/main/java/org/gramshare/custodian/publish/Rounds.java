package org.gramshare.custodian.publish;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.node.Submission;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.SignedPlan;

/** What the node's earlier releases mean for one that follows a plan. */
public record Rounds(SignedPlan signed, String dataset, Publisher.Grounds grounds) {
  /**
   * The remedies of the dataset's last release, if the table still has the same rows under them.
   * The same people can be released only under one coding, and fixing afresh might find another.
   * What was left out may fit now, so that is decided again.
   */
  List<Remedy> fixesToRepeat(PublishRequest request, LongConsumer progress) {
    PlannedData data = signed.plan().data();
    List<Remedy> fixes =
        grounds.fixes().getOrDefault(dataset, List.of()).stream()
            .filter(
                fix ->
                    fix.column()
                        .map(name -> data.column(name).isPresent())
                        .orElse(!fix.isOfSampleSize()))
            .toList();
    if (!request.fix() || fixes.stream().allMatch(Remedy::leavesOut)) {
      return List.of();
    }
    DatasetSpec spec = request.newSpec();
    try {
      fixes.forEach(spec::apply);
    } catch (GramshareException contradictsThePlan) {
      return List.of();
    }
    Submission trial =
        new Submission(
            dataset,
            request.table(),
            spec,
            unused -> new SampleOrigin.BuiltIn(),
            progress,
            Optional.empty(),
            List.of());
    return Preparation.sameRows(trial, grounds.policy(), grounds.earlier()).isEmpty()
        ? List.of()
        : fixes.stream()
            .filter(fix -> !fix.leavesOut())
            .map(fix -> fix.doubting("as in the last release of these rows"))
            .toList();
  }

  /**
   * Says which models came after a release that the analyst may have seen: one of this dataset, of
   * this study, or of these rows under any name. A sum that can never be opened was seen by nobody.
   */
  public PlanUse use(List<Manifest> sameRows, Set<ByteString> voidCalls) {
    Plan plan = signed.plan();
    List<Manifest> seen =
        Stream.concat(
                grounds.earlier().stream()
                    .filter(earlier -> !earlier.isVoid(grounds.earlier(), voidCalls))
                    .map(EarlierRelease::manifest),
                grounds.privateReleases().stream())
            .filter(
                release ->
                    release.dataset().equals(dataset)
                        || sameRows.contains(release)
                        || release
                            .plan()
                            .filter(use -> use.plan().study().equals(plan.study()))
                            .isPresent())
            .toList();
    List<String> later =
        names(
            model -> !seen.stream().allMatch(release -> asPlannedFor(model, release).isPresent()));
    return new PlanUse(
        signed,
        later,
        names(
            model ->
                !later.contains(model.name())
                    && !seen.stream().allMatch(release -> hadItsSites(model, release))));
  }

  private List<String> names(Predicate<PlannedModel> test) {
    return signed.plan().models().stream().filter(test).map(PlannedModel::name).toList();
  }

  /** The same analysis in a release's plan, unless it was late there too. */
  private static Optional<PlannedModel> asPlannedFor(PlannedModel model, Manifest release) {
    return release
        .plan()
        .flatMap(
            use -> use.plan().find(model).filter(own -> !use.laterModels().contains(own.name())));
  }

  private static boolean hadItsSites(PlannedModel model, Manifest release) {
    return asPlannedFor(model, release)
        .filter(
            own ->
                Set.copyOf(own.sites()).equals(Set.copyOf(model.sites()))
                    && !release.plan().orElseThrow().laterSites().contains(own.name()))
        .isPresent();
  }
}
