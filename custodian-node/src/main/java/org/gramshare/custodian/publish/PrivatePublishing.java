package org.gramshare.custodian.publish;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.UNSUITABLE_KIND;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.mechanism.Accounting;
import org.gramshare.custodian.mechanism.Curator;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.custodian.noisy.NoisyRelease;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.policy.PrivateReview;
import org.gramshare.custodian.policy.Spending;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.custodian.store.Circumstances;
import org.gramshare.custodian.table.BoundedTable;
import org.gramshare.custodian.table.Misfits;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.release.Manifest;

/**
 * Takes one site's table to a differentially private release. The table goes to a {@link Curator}
 * and nowhere else, but for what the steward is told.
 */
public final class PrivatePublishing {
  private final PublishRequest request;
  private final DatasetSpec spec;
  private final Publisher.Grounds grounds;
  private final PrivateReview review;
  private final Progress progress;

  private PrivatePublishing(
      PublishRequest request,
      DatasetSpec spec,
      Publisher.Grounds grounds,
      PrivateReview review,
      Progress progress) {
    this.request = request;
    this.spec = spec;
    this.grounds = grounds;
    this.review = review;
    this.progress = progress;
  }

  /**
   * Reads the table, spends the budget, and then draws the noise and publishes. A dry run forecasts
   * instead, and returns nothing.
   *
   * @throws GramshareException if the request or the spec would take something from the rows, the
   *     table cannot be read or is not of one person a row, or the policy refuses. Only a plugin's
   *     rule, or a failure to store, comes after the spending
   */
  public static Optional<Manifest> run(
      Custodian custodian, PublishRequest request, Guarantee guarantee, Progress progress) {
    check(request);
    Publishing.checkPlan(custodian, request);
    DatasetSpec spec = request.newSpec();
    Domain domain = Domain.of(spec);
    request.plan().ifPresent(signed -> checkModels(signed.plan(), custodian.card().name(), domain));
    Spending spending = new Spending(request.dataset(), spec.population(), guarantee);
    Function<Publisher.Grounds, PrivatePublishing> on =
        grounds ->
            new PrivatePublishing(
                request,
                spec,
                grounds,
                PrivateReview.of(spending, domain, spec.rows(), grounds.budget(), grounds.policy()),
                progress);
    if (request.mode() == PublishRequest.Mode.DRY_RUN) {
      on.apply(custodian.publisher().grounds()).dryRun();
      return Optional.empty();
    }
    return Optional.of(
        custodian.publisher().inTurn(turn -> on.apply(turn.grounds()).publish(turn)));
  }

  private static void check(PublishRequest request) {
    if (request.fix()) {
      throw BAD_OPTION.error(
          "--fix chooses its remedies from the real rows, so it does not go with --epsilon. A private release needs none for rare levels or small tables.");
    }
    if (!(request.sample() instanceof PublishRequest.Sample.BuiltIn)) {
      throw BAD_OPTION.error(
          "A private release's sample is made from noisy sums alone, so --synthetic and --generator do not go with --epsilon.");
    }
    if (request.report().isPresent()) {
      throw BAD_OPTION.error(
          "--report judges a release by its real rows, and does not go with --epsilon. --dry-run prints all that there is to review.");
    }
  }

  /** A model's needs start with its outcome's column. Only a linear one does without balancing. */
  private static void checkModels(Plan plan, String node, Domain domain) {
    Schema schema = domain.schema();
    for (PlannedModel model : plan.joined(plan.data().lackedBy(schema))) {
      String outcome = model.needs().get(0);
      if (!model.isLinear()
          && (model.sites().isEmpty() || model.sites().contains(node))
          && domain.curvedOutcomes().stream()
              .noneMatch(
                  declared ->
                      schema.column(schema.indexOf(declared)).origins().contains(outcome))) {
        throw UNSUITABLE_KIND
            .error(
                "The plan's model '%s' could not be fitted on a private release, because the plan does not declare '%s' as an outcome of that family. Nothing was spent. Ask the analyst for a plan that lists it under 'outcomes'."
                    .formatted(model.name(), outcome))
            .with("model", model.name())
            .with("column", outcome);
      }
    }
  }

  /**
   * Only the rows could show which earlier releases are of the same people. So any that has a
   * column named like an outcome is taken to be, which errs towards calling a model late.
   */
  private List<Manifest> mayBeSameRows() {
    Set<String> names =
        spec.outcomeInputs().stream()
            .flatMap(name -> Stream.concat(Stream.of(name), spec.sourcesOf(name).stream()))
            .collect(Collectors.toSet());
    return Stream.concat(
            grounds.earlier().stream().map(EarlierRelease::manifest),
            grounds.privateReleases().stream())
        .filter(
            release ->
                release.schema().columns().stream().map(Column::name).anyMatch(names::contains))
        .toList();
  }

  private Manifest publish(Publisher.Turn turn) {
    Circumstances circumstances =
        new Circumstances(
            request
                .plan()
                .map(
                    plan ->
                        new Rounds(plan, request.dataset(), grounds)
                            .use(mayBeSameRows(), Set.of())),
            List.of());
    turn.refuseIfBroken(review, circumstances, progress::refused);
    try (BoundedTable table = BoundedTable.read(request.table(), spec, progress::read)) {
      assess(table, List.of());
      progress.sampling();
      return turn.concludePrivately(
          review,
          circumstances,
          progress::refused,
          () -> draw(table, review.spending().guarantee()));
    }
  }

  private void dryRun() {
    refuseIfBroken(review);
    Guarantee asked = review.spending().guarantee();
    try (BoundedTable table = BoundedTable.read(request.table(), spec, progress::read)) {

      progress.sampling();
      List<List<NoisyRelease>> trials =
          Forecast.around(asked.epsilon()).stream()
              .map(epsilon -> Accounting.guarantee(epsilon, asked.delta()))
              .map(
                  guarantee ->
                      IntStream.range(0, Forecast.TRIALS)
                          .parallel()
                          .mapToObj(unused -> draw(table, guarantee))
                          .toList())
              .toList();
      assess(table, Forecast.of(table, trials));
      refuseIfBroken(review.with(trials.get(Forecast.ASKED).get(0)));
    }
  }

  private void refuseIfBroken(PrivateReview judged) {
    if (!judged.findings().violations().isEmpty()) {
      progress.refused(judged.findings());
      throw judged.findings().refusal();
    }
  }

  /**
   * The sample could give its seed away, so that is neither from the clock nor from the source of
   * the noise.
   */
  private NoisyRelease draw(BoundedTable table, Guarantee guarantee) {
    return NoisyRelease.of(
        new Curator(table, guarantee, new SecureRandom()),
        review.sampleRows(),
        new SplittableRandom(new SecureRandom().nextLong()));
  }

  private void assess(BoundedTable table, List<Forecast> forecasts) {
    Misfits misfits = table.misfits();
    List<Warning> warnings = new ArrayList<>(misfits.warnings());
    forecasts.forEach(forecast -> forecast.warning().ifPresent(warnings::add));
    Uncovered.besidePrivate(request.dataset(), grounds).ifPresent(warnings::add);
    progress.assessed(
        new PrivateAssessment(
            table.domain().schema(),
            review.sampleRows(),
            review.spending(),
            grounds.budget().after(review.spending()),
            request.plan(),
            forecasts,
            misfits.notes(),
            warnings));
  }
}
