package org.gramshare.custodian.policy;

import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Basis;

/** A sample without the rank of the real design cannot be aligned to it, and is of no use. */
final class RankRule {
  private RankRule() {}

  static void check(Proposal proposal, Rows sample, Findings findings) {
    if (!findings.violations().isEmpty()) {
      return; // A level too rare to release is usually the cause, and has its own remedy.
    }
    Schema schema = proposal.schema();
    Basis.ofAll(proposal.table().moments())
        .lacking(sample)
        .ifPresent(
            lack ->
                findings.addViolation(
                    "sample-rank",
                    "In the sample, '%s' is constant or follows from other columns, though not in the real rows. Use a larger sample, merge the level, or leave it out."
                        .formatted(schema.slotNames().get(lack.slot())),
                    proposal.leaveOut(
                        schema.column(schema.columnOfSlot(lack.slot())),
                        "the sample cannot hold it")));
  }
}
