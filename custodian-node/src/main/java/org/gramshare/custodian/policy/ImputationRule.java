package org.gramshare.custodian.policy;

import java.util.List;

/**
 * Each imputation's Gram matrix is a release of its own, so the rules on the table apply to every
 * one. Their differences are sums over the people whose values vary, who must be many. The table
 * has seen to that already, and the measure is kept for a policy that is tightened later.
 */
final class ImputationRule {
  private ImputationRule() {}

  static void check(Proposal proposal, Findings findings) {
    int count = proposal.imputations().tables().size();
    if (count > 0
        && findings.recordsBreach(
            Limit.MIN_ROWS_PER_IMPUTATION,
            (double) proposal.imputations().fewestVarying() / count)) {
      findings.addViolation(
          Limit.MIN_ROWS_PER_IMPUTATION,
          "An imputed value varies in only %,d people."
              .formatted(proposal.imputations().fewestVarying()),
          List.of());
    }
    for (int m = 1; m < count && findings.violations().isEmpty(); m++) {
      findings.addPart(
          "imputation " + (m + 1), Review.of(proposal.imputed(m), findings.policy()).findings());
    }
  }
}
