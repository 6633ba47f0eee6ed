package org.gramshare.custodian.node;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.policy.SizeRule;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.synthesis.Cart;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.custodian.synthesis.Sampler;
import org.gramshare.custodian.synthesis.Synthesiser;
import org.gramshare.custodian.synthesis.Training;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.solver.SeparatingTerms;

/** A release that is made and reviewed, but not stored. */
public final class Draft {
  private static final List<Integer> LEAF_ROWS = List.of(Cart.LEAF_ROWS, 20, 40, 80, 200, 500);

  private final Proposal proposal;
  private final List<DeclaredModel> models;
  private final Review review;
  private final List<Fidelity> fidelity;
  private final Disclosure disclosure;

  /**
   * How close the corrected fit of a declared outcome comes. It has no terms if either fit fails.
   */
  public record Fidelity(DeclaredModel model, List<DeclaredModel.Comparison> terms) {
    /** The largest distance, in standard errors. */
    public OptionalDouble largest() {
      return terms.stream()
          .mapToDouble(DeclaredModel.Comparison::distance)
          .filter(Double::isFinite)
          .max();
    }

    /** One sentence for the steward. */
    public String summary() {
      String title = "Fidelity for " + model.outcome() + ", " + model.family() + ": ";
      if (largest().isPresent()) {
        return title
            + "within %.2f SE of the fit on the real rows.".formatted(largest().getAsDouble());
      }
      List<String> separating = model.separatingTerms();
      return separating.isEmpty()
          ? title + "unknown, because the sample gives no solution."
          : title
              + "unknown, and the sample is not balanced for it. On the real rows "
              + SeparatingTerms.sentence(separating)
              + ": merge or leave out "
              + (separating.size() == 1 ? "that column." : "one of those columns.");
    }
  }

  /** What the steward asks for. {@code changes} says what the spec did. */
  public record Request(
      String dataset, Table table, DatasetSpec spec, List<String> changes, SampleOrigin origin) {}

  private record Attempt(Review review, String generator) {}

  /** Makes the sample and applies the policy. The random source must be secret. */
  public Draft(Request request, Policy policy, List<Manifest> earlier, SplittableRandom random) {
    Table table = request.table();
    Rows training = Training.of(table, random);
    this.models = DeclaredModel.of(request.spec().outcomes(), table, training);
    int size =
        request.origin() instanceof SampleOrigin.Given given
            ? given.sample().count()
            : request
                .spec()
                .rows()
                .orElse(
                    SizeRule.usualSampleRows(table.moments().n(), table.schema().width(), policy));
    this.proposal =
        new Proposal(
            request.dataset(),
            table,
            training,
            request.changes(),
            request.spec().outcomes().keySet(),
            size,
            earlier);
    Attempt attempt = sample(request.origin(), Review.of(proposal, policy), random);
    this.review = attempt.review();
    this.fidelity =
        review.sample().stream()
            .flatMap(
                sample -> models.stream().map(model -> new Fidelity(model, model.compare(sample))))
            .toList();
    this.disclosure =
        new Disclosure(
            policy.describe(),
            attempt.generator(),
            fidelity.stream().map(Draft::released).toList(),
            request.changes());
  }

  private Attempt sample(SampleOrigin origin, Review ofTable, SplittableRandom random) {
    if (origin instanceof SampleOrigin.Given given) {
      return new Attempt(
          ofTable.withGiven(given.sample()), "supplied by the custodian, and released as given");
    }
    Attempt attempt = new Attempt(ofTable, "none");
    if (!ofTable.canSynthesise()) {
      return attempt;
    }
    if (origin instanceof SampleOrigin.Plugin plugin) {
      return generate(
          ofTable,
          "plugin " + plugin.generator().name(),
          rows -> Synthesiser.of(plugin.generator(), rows),
          random);
    }
    Set<Integer> outcomes = models.stream().map(DeclaredModel::column).collect(Collectors.toSet());
    for (int leafRows : LEAF_ROWS) {
      attempt =
          generate(
              ofTable,
              "sequential CART with at least " + leafRows + " rows a leaf",
              rows -> new Cart(rows, outcomes, proposal.table().fills(), leafRows),
              random);
      Findings findings = attempt.review().findings();
      if (!findings.broke(Limit.MAX_MEMBERSHIP_AUC) && !findings.broke(Limit.MAX_NEAR_COPIES)) {
        break;
      }
    }
    return attempt;
  }

  private Attempt generate(
      Review ofTable, String name, Function<Rows, Synthesiser> learn, SplittableRandom random) {
    Policy policy = ofTable.findings().policy();
    List<DeclaredModel> balanced = policy.allowsBalancing() ? models : List.of();
    Rows sample =
        new Sampler(
                proposal.table(),
                learn.apply(proposal.training()),
                policy.limit(Limit.MIN_COPY_COUNT),
                random)
            .sample(proposal.sampleRows(), balanced);
    return new Attempt(
        ofTable.withGenerated(sample, learn, !balanced.isEmpty(), random),
        name + (balanced.isEmpty() ? "" : ", balanced"));
  }

  /** Only the largest distance leaves the node, to one decimal. */
  private static Disclosure.Outcome released(Fidelity fidelity) {
    OptionalDouble rounded =
        fidelity.largest().stream().map(distance -> Math.round(distance * 10) / 10.0).findFirst();
    return new Disclosure.Outcome(
        fidelity.model().outcome(), fidelity.model().family().distribution().toString(), rounded);
  }

  /** The table and the size of its sample. */
  public Proposal proposal() {
    return proposal;
  }

  /** The sample and the policy's findings. */
  public Review review() {
    return review;
  }

  /** The fidelity of each declared outcome, if there is a sample. */
  public List<Fidelity> fidelity() {
    return fidelity;
  }

  /** What the release would say about how it was made. */
  public Disclosure disclosure() {
    return disclosure;
  }
}
