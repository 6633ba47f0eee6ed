package org.gramshare.custodian.node;

import java.util.List;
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
import org.gramshare.custodian.synthesis.Cart;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.custodian.synthesis.OwnValues;
import org.gramshare.custodian.synthesis.Sampler;
import org.gramshare.custodian.synthesis.Synthesiser;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;

/** Finds a sample that the policy allows, or else the last one tried. */
final class Sampling {
  /** Each try about doubles the leaf, so that a few tries reach a much coarser generator. */
  private static final List<Integer> LEAF_ROWS = List.of(Cart.LEAF_ROWS, 20, 40, 80, 200, 500);

  private final List<DeclaredModel> models;
  private final boolean mayShrink;
  private final SplittableRandom random;

  /**
   * A reviewed sample.
   *
   * @param generator how it was made, in words that are released
   * @param unbalanced the outcomes that the limit on the Gram matrix left no room to balance for
   */
  record Attempt(Review review, String generator, List<String> unbalanced) {}

  /** {@code mayShrink} says that the steward did not choose the sample's size. */
  Sampling(List<DeclaredModel> models, boolean mayShrink, SplittableRandom random) {
    this.models = models;
    this.mayShrink = mayShrink;
    this.random = random;
  }

  Attempt sample(SampleOrigin origin, Review ofTable) {
    if (origin instanceof SampleOrigin.Given given
        && ofTable.proposal().table().repetition().isEmpty()) {
      return given(given.sample(), ofTable);
    }
    if (!ofTable.canSynthesise()) {
      return new Attempt(ofTable, "none", List.of());
    }
    if (origin instanceof SampleOrigin.Plugin plugin) {
      return generate(
          ofTable, "plugin " + plugin.generator().name(), rows -> plugin.learn(rows, random));
    }
    return builtIn(ofTable);
  }

  /** It is first reviewed as it is, so that smoothing cannot disguise real rows. */
  private Attempt given(Rows sample, Review ofTable) {
    Attempt asGiven =
        new Attempt(
            ofTable.withGiven(sample),
            "supplied by the custodian, and released as given",
            List.of());
    Findings findings = asGiven.review().findings();
    if (!findings.violations().isEmpty() || findings.policy().allows(Limit.MIN_COPY_COUNT, 1)) {
      return asGiven;
    }
    return OwnValues.removed(sample, ofTable.proposal().training(), random)
        .map(
            smoothed ->
                new Attempt(
                    ofTable.withGiven(smoothed),
                    "supplied by the custodian, with its rare numbers smoothed",
                    List.of()))
        .orElse(asGiven);
  }

  /**
   * A sample that lies too near the members gets larger leaves. One that shows holes where they are
   * gets fewer rows, because a sparse sample has holes everywhere.
   */
  private Attempt builtIn(Review first) {
    Policy policy = first.findings().policy();
    Set<Integer> outcomes =
        models.stream().flatMap(model -> model.origins().stream()).collect(Collectors.toSet());
    Table table = first.proposal().table();
    int fewest = SizeRule.fewestSampleRows(table.schema().width(), policy);
    Review ofTable = first;
    for (int leaf = LEAF_ROWS.indexOf(Cart.leafRows(table.moments().n(), balances(policy))); ; ) {
      int leafRows = LEAF_ROWS.get(leaf);
      Attempt attempt =
          generate(
              ofTable,
              "sequential CART with at least " + leafRows + " rows a leaf",
              rows -> new Cart(rows, outcomes, table.fills(), leafRows));
      Findings findings = attempt.review().findings();
      boolean tells = findings.isViolated(Limit.MAX_MEMBERSHIP_AUC);
      int size = ofTable.proposal().sampleRows();
      if (tells && findings.sampleAuc().orElseThrow() < 0.5 && mayShrink && size > fewest) {
        ofTable = ofTable.withSampleRows(Math.max(fewest, size / 2));
      } else if ((tells || findings.isViolated(Limit.MAX_NEAR_COPIES))
          && leaf + 1 < LEAF_ROWS.size()) {
        leaf++;
      } else {
        return attempt;
      }
    }
  }

  /** Even with no model to aim at, matching products helps, and adds nothing to the Gram matrix. */
  private boolean balances(Policy policy) {
    return policy.allowsBalancing() && !models.isEmpty();
  }

  private Attempt generate(Review ofTable, String name, Function<Rows, Synthesiser> learn) {
    Proposal proposal = ofTable.proposal();
    Policy policy = ofTable.findings().policy();
    List<DeclaredModel> wanted = models.stream().filter(DeclaredModel::canBalance).toList();
    int allowed = ofTable.balancingAllowed(wanted.size());
    boolean balancing = balances(policy);
    Sampler sampler =
        new Sampler(
            proposal.table(),
            learn.apply(proposal.training()),
            policy.limit(Limit.MIN_COPY_COUNT),
            random);
    Rows sample =
        !ofTable.releasesGram()
            ? sampler.withoutGram(proposal.sampleRows(), wanted.subList(0, allowed))
            : balancing
                ? sampler.balanced(proposal.sampleRows(), wanted.subList(0, allowed))
                : sampler.sample(proposal.sampleRows());
    return new Attempt(
        ofTable.withGenerated(sample, learn, allowed, random),
        name
            + (allowed > 0
                ? ", balanced"
                : balancing && ofTable.releasesGram() ? ", balanced on the Gram matrix alone" : ""),
        wanted.stream()
            .skip(balancing ? allowed : wanted.size())
            .map(DeclaredModel::outcome)
            .toList());
  }
}
