package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.solver.Basis;

/**
 * Someone can be isolated by more than the columns that a fit would use, so these must meet the
 * limit on leverage beside them:
 *
 * <ul>
 *   <li>The derived columns of earlier releases of the same rows. If one has "over 90" and the next
 *       "over 90 and male", their difference may be one woman.
 *   <li>The remainders of columns that nearly follow from others. A spline whose last knot is just
 *       above the youngest age is a straight line, but for that one person.
 * </ul>
 */
final class HiddenLeverageRule {
  private HiddenLeverageRule() {}

  static void check(Proposal proposal, Findings findings) {
    if (!findings.violations().isEmpty()) {
      return; // The rows may yet change, and the culprit may be found more plainly.
    }
    Table joint = WidenedTable.of(proposal.table(), earlierColumns(proposal, findings.sameRows()));
    List<Remainder> remainders = Remainder.allOf(joint);
    Table whole = WidenedTable.of(joint, remainders);
    int own = proposal.schema().width();
    if (whole.schema().width() == own) {
      return;
    }
    Basis basis = Basis.ofAll(whole.moments());
    Leverages.Row worst = whole.aggregate(new Leverages(basis, proposal.n(), 1)).get(0);
    if (!findings.recordsBreach(Limit.MAX_LEVERAGE, Math.min(1, worst.leverage()))) {
      return;
    }
    double[] falls = LeverageRule.falls(basis, LeverageRule.precisions(basis), worst.values());
    int first = joint.schema().width();
    List<Integer> suspects =
        Arrays.stream(basis.keptSlots())
            .boxed()
            .sorted(Comparator.comparingDouble(slot -> -falls[slot]))
            .toList();
    Optional<Column> culprit =
        suspects.stream()
            .map(slot -> slot < first ? slot : remainders.get(slot - first).slot())
            .filter(slot -> slot < own)
            .map(slot -> proposal.schema().column(proposal.schema().columnOfSlot(slot)))
            .filter(
                column ->
                    findings.sameRows().stream()
                        .allMatch(release -> release.schema().find(column.name()).isEmpty()))
            .findFirst();
    findings.addViolation(
        Limit.MAX_LEVERAGE,
        "A row has leverage %.3f, over the limit of %s, %s.%s"
            .formatted(
                worst.leverage(),
                findings.limitText(Limit.MAX_LEVERAGE),
                suspects.get(0) >= first
                    ? "because a column follows from others in nearly every other row"
                    : "together with the derived columns already released from these rows",
                culprit.map(column -> " It is mostly through '" + column.name() + "'.").orElse("")),
        culprit.map(column -> proposal.leaveOut(column, "it singles out a row")).orElse(List.of()));
  }

  /** Those that the proposal has the inputs of, and does not hold itself. */
  private static List<EarlierColumn> earlierColumns(Proposal proposal, List<Manifest> sameRows) {
    Compared proposed = Compared.of(proposal);
    List<EarlierColumn> columns = new ArrayList<>();
    for (Compared earlier :
        proposal.earlier().stream()
            .filter(release -> sameRows.contains(release.manifest()))
            .flatMap(release -> Compared.allOf(release).stream())
            .toList()) {
      for (List<Match> measured : new Matching(proposed, earlier).ways()) {
        columns.addAll(DerivedMatching.unmatched(measured, proposed, earlier, proposal.training()));
      }
    }
    return columns.stream().distinct().toList();
  }
}
