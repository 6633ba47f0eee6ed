package org.gramshare.custodian.policy;

/**
 * Every other rule counts rows. One person with twelve of them passes for a crowd, and the sum of
 * that crowd's records is their record. The remedy names the id, and the row to keep.
 */
final class PersonRule {
  private PersonRule() {}

  static void check(Proposal proposal, Findings findings) {
    proposal
        .table()
        .repetition()
        .ifPresent(
            found ->
                findings.addViolation("one-row-per-person", found.problem(), found.remedies()));
  }
}
