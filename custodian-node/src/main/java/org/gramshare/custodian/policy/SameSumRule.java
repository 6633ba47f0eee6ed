package org.gramshare.custodian.policy;

import java.util.List;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.release.Manifest;

/**
 * Terms can be safe apart and unsafe together, and the lead cannot compute an earlier release's
 * columns again. So a further release of a sum must hold all of the earlier one, and its leverage
 * then covers both.
 */
final class SameSumRule {
  private SameSumRule() {}

  static void check(Proposal proposal, List<Manifest> sameRows, Findings findings) {
    for (Manifest earlier : sameRows) {
      List<String> lost =
          earlier.schema().columns().stream()
              .filter(
                  old ->
                      proposal
                          .schema()
                          .find(old.name())
                          .filter(column -> column.levels().equals(old.levels()))
                          .isEmpty())
              .map(Column::name)
              .toList();
      if (!lost.isEmpty() && findings.recordsBreach(Limit.MIN_CHANGE, 1)) {
        findings.addViolation(
            Limit.MIN_CHANGE,
            "Version %d of %s is of the same people. This one may add columns, but must keep %s with the same levels."
                .formatted(earlier.version(), earlier.dataset(), String.join(", ", lost)),
            List.of());
      }
    }
  }
}
