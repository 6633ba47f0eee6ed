package org.gramshare.custodian.node;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.WarningReason.IMPUTED_ONCE;
import static org.gramshare.shared.WarningReason.NOT_BALANCED;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.policy.GramRule;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.policy.SizeRule;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.custodian.synthesis.Training;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;

/** A release that is made and reviewed, but not stored. */
public final class Draft {
  private final Sampling.Attempt attempt;
  private final List<Fidelity> fidelity;
  private final Disclosure disclosure;

  /** What the steward asks for. {@code changes} says what the spec did. */
  public record Request(
      String dataset, Table table, DatasetSpec spec, Changes changes, SampleOrigin origin) {}

  private Draft(Sampling.Attempt attempt, List<Fidelity> fidelity, Disclosure disclosure) {
    this.attempt = attempt;
    this.fidelity = List.copyOf(fidelity);
    this.disclosure = disclosure;
  }

  /**
   * Makes the sample and applies the policy. The random source must be secret. What the policy
   * objects to is in the review, and is not thrown.
   *
   * @throws GramshareException if an outcome does not suit its family, or a plugin fails
   */
  public static Draft of(
      Request request, Policy policy, List<EarlierRelease> earlier, SplittableRandom random) {

    Sampled sampled =
        Sampled.of(
            Review.of(propose(request, policy, earlier, random), policy),
            request.spec(),
            request.origin(),
            random);
    return new Draft(
        sampled.attempt(),
        sampled.fidelity(),
        new Disclosure(
            policy.describe(),
            sampled.attempt().generator(),
            sampled.released(),
            request.changes()));
  }

  /** The table, its training rows and the size of its sample, for the policy to judge. */
  static Proposal propose(
      Request request, Policy policy, List<EarlierRelease> earlier, SplittableRandom random) {
    Table table = request.table();
    Schema schema = table.schema();
    DatasetSpec spec = request.spec();
    long nonLinear =
        spec.outcomes().entrySet().stream()
            .filter(
                outcome ->
                    !DeclaredModel.family(
                            schema.column(schema.indexOf(outcome.getKey())), outcome.getValue())
                        .isLinear())
            .count();
    boolean given = request.origin() instanceof SampleOrigin.Given;
    int size =
        request.origin() instanceof SampleOrigin.Given rows
            ? rows.sample().count()
            : spec.rows()
                .orElse(SizeRule.usualSampleRows(table.moments().n(), schema.width(), policy));
    if (given && spec.by().isPresent()) {
      throw BAD_OPTION.error(
          "Each group of 'by' needs a sample of its own, so it does not go with --synthetic. Use the built-in generator, or a plugin.");
    }
    Proposal whole =
        new Proposal(
            request.dataset(),
            table,
            Training.of(table, random),
            request.changes(),
            spec.essential(),
            given ? 0 : (int) nonLinear,
            size,
            earlier);
    List<Proposal> groups =
        table.groups().stream()
            .map(
                group ->
                    whole.of(
                        group,
                        Training.of(group.table(), random),
                        SizeRule.groupSampleRows(whole, group.table(), policy)))
            .toList();
    return groups.isEmpty()
        ? whole.with(table.imputations(policy.limit(Limit.MIN_ROWS_PER_IMPUTATION)))
        : whole.inGroups(groups);
  }

  /** The table and the size of its sample. */
  public Proposal proposal() {
    return review().proposal();
  }

  /** What is released besides one Gram matrix, in words that follow it. Empty for nothing. */
  public String parts() {
    int imputations = proposal().imputations().tables().size();
    if (imputations > 0) {
      return ", in each of " + imputations + " imputations";
    }
    return proposal().groups().isEmpty()
        ? ""
        : proposal().groups().stream()
            .map(
                own ->
                    "%s (%,d rows)"
                        .formatted(own.group().orElseThrow().title(), own.table().moments().n()))
            .collect(joining(", ", ", one for each of the groups ", ""));
  }

  /** The sample and the policy's findings. */
  public Review review() {
    return attempt.review();
  }

  /** The fidelity of each declared outcome, if the policy allows the sample. */
  public List<Fidelity> fidelity() {
    return fidelity;
  }

  /** What the release would say about how it was made. */
  public Disclosure disclosure() {
    return disclosure;
  }

  /** How well the release tells its members from others, in a sentence or two for the steward. */
  public String membership() {
    Findings findings = review().findings();
    double limit = findings.policy().limit(Limit.MAX_GRAM_AUC);
    return "Membership: the Gram matrix tells who is in the table with AUC %.3f (0.5 is chance%s).%s"
        .formatted(
            gramAuc(),
            Double.isFinite(limit) ? "; the limit is " + Levels.plain(limit) : "",
            findings.sampleAuc().stream()
                .mapToObj(" Nearness to a trial sample gives %.2f."::formatted)
                .collect(joining()));
  }

  private double gramAuc() {
    Table table = proposal().table();
    return review()
        .findings()
        .measure(Limit.MAX_GRAM_AUC)
        .orElseGet(() -> GramRule.auc(table.schema(), table.moments(), 0));
  }

  /** What the steward should know of a release that the policy allows. */
  public List<Warning> warnings() {
    return Stream.concat(
            Stream.concat(
                GramRule.unguarded(gramAuc(), review().findings().policy()).stream(),
                Stream.concat(imputedOnce(), cappedTimes())),
            attempt.unbalanced().stream()
                .map(
                    outcome ->
                        NOT_BALANCED
                            .warning(
                                "The sample is not balanced for '%s', because that would break max-gram-auc. Its estimates will be further off. A column or two fewer would make room."
                                    .formatted(Derivation.Hazard.asOutcome(outcome)))
                            .with("column", outcome)))
        .toList();
  }

  private Stream<Warning> imputedOnce() {
    Schema schema = proposal().table().schema();
    Moments released = proposal().moments().gram();
    return IntStream.range(0, schema.width())
        .filter(slot -> !released.varies(slot))
        .mapToObj(slot -> schema.column(schema.columnOfSlot(slot)).name())
        .distinct()
        .filter(name -> disclosure.specChanges().imputedShare(name) > Change.Imputed.FEW)
        .map(
            name ->
                IMPUTED_ONCE
                    .warning(
                        "'%s', or a rare level of it, has the same imputed values in every imputation: so few people's values would vary that differences could show their records. Its intervals will be too narrow, and analysts are warned if that is over 5%% of their rows."
                            .formatted(name))
                    .with("column", name));
  }

  private Stream<Warning> cappedTimes() {
    return proposal().table().schema().hazards().stream()
        .map(Derivation.Hazard::time)
        .distinct()
        .filter(
            time ->
                disclosure.specChanges().about(time).stream()
                    .anyMatch(Change.TopCoded.class::isInstance))
        .map(Derivation.Hazard::cappedTime);
  }
}
