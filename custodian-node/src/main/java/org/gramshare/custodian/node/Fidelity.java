package org.gramshare.custodian.node;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.custodian.synthesis.SmallerModels;
import org.gramshare.custodian.table.Group;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.solver.SeparatingTerms;

/**
 * How close the corrected fits of a declared outcome come to those on the real rows.
 *
 * @param group such as "sex = F", if the model is of one group
 * @param terms the full model's coefficients, or none if either of its fits fails
 * @param smaller the worst of the models with fewer covariates, if any was compared
 */
public record Fidelity(
    DeclaredModel model,
    Optional<String> group,
    List<DeclaredModel.Comparison> terms,
    Optional<SmallerModels.Worst> smaller) {
  /** Analysts are warned above this many standard errors. */
  private static final double POOR = 0.5;

  /** That of each model. A sample that may not be released is not worth the fits. */
  static List<Fidelity> allOf(Review review, List<DeclaredModel> models, RandomGenerator random) {
    return review
        .sampleOfWhole()
        .filter(unused -> review.findings().violations().isEmpty())
        .stream()
        .flatMap(
            sample -> models.stream().map(model -> of(review.proposal(), model, sample, random)))
        .toList();
  }

  private static Fidelity of(
      Proposal proposal, DeclaredModel model, Rows sample, RandomGenerator random) {
    return new Fidelity(
        model,
        proposal.group().map(Group::title),
        model.compare(sample),
        model.family().isLinear()
            ? Optional.empty()
            : new SmallerModels(proposal.table(), model).measure(sample, random));
  }

  /** The full model's largest distance, in standard errors. */
  public OptionalDouble largest() {
    return terms.stream()
        .mapToDouble(DeclaredModel.Comparison::distance)
        .filter(Double::isFinite)
        .max();
  }

  /** The same over smaller models. A linear model's are exact, and one covariate has none. */
  public OptionalDouble largestOfSmaller() {
    if (smaller.isPresent()) {
      return OptionalDouble.of(smaller.get().term().distance());
    }
    return model.family().isLinear() || model.covariates().length < 2
        ? largest()
        : OptionalDouble.empty();
  }

  /** A sentence or two for the steward. */
  public String summary() {
    return "Fidelity for "
        + Derivation.Hazard.asOutcome(model.outcome())
        + ", "
        + model.family()
        + group.map(title -> ", in the group " + title).orElse("")
        + ": "
        + ofFullModel()
        + smaller.map(Fidelity::ofSmaller).orElse("");
  }

  private String ofFullModel() {
    if (largest().isPresent()) {
      return "the full model is %.2f SE from its fit on the real rows."
          .formatted(largest().getAsDouble());
    }
    List<String> separating = model.separatingTerms();
    return separating.isEmpty()
        ? "unknown, because the sample gives no solution."
        : "unknown, and the sample is not balanced for it. On the real rows "
            + SeparatingTerms.sentence(separating)
            + ": merge or leave out "
            + (separating.size() == 1 ? "that column." : "one of those columns.");
  }

  private static String ofSmaller(SmallerModels.Worst worst) {
    List<String> names = worst.covariates();
    return " Among smaller models (%d tried), the furthest is %.2f SE off: '%s' in the one with %s.%s"
        .formatted(
            worst.models(),
            worst.term().distance(),
            worst.term().term(),
            names.size() > 6 ? names.size() + " covariates" : String.join(" + ", names),
            worst.term().distance() > POOR
                ? " Analysts will be warned. A 'top' on a skewed column may help, but only before these rows are first published."
                : "");
  }

  /** Only the two largest distances leave the node, to one decimal. */
  Disclosure.Outcome released() {
    return new Disclosure.Outcome(
        model.outcome(),
        model.family().distribution().toString(),
        rounded(largest()),
        rounded(largestOfSmaller()));
  }

  private static OptionalDouble rounded(OptionalDouble distance) {
    return distance.stream().map(value -> Math.round(value * 10) / 10.0).findFirst();
  }
}
