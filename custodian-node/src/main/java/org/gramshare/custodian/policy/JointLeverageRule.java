package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.custodian.table.GramMatrix;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.solver.Basis;

/**
 * Two releases of the same rows can each be safe, and isolate someone together. If one has "over
 * 90" and the other "over 90 and male", their difference is the one woman over 90. So the derived
 * columns of every such release are computed again, and must meet the limit on leverage beside the
 * proposed ones.
 */
final class JointLeverageRule {
  private JointLeverageRule() {}

  /** Runs a pass on blocks that have the earlier columns too. */
  private record Widened<T>(Schema schema, List<EarlierColumn> added, Aggregate<Rows, T> pass)
      implements Aggregate<Rows, T> {
    @Override
    public T of(Rows block, long firstRow) {
      return pass.of(
          Rows.wrap(
              schema,
              Stream.concat(
                      IntStream.range(0, block.schema().columns().size()).mapToObj(block::column),
                      added.stream().map(column -> column.values(block)))
                  .toArray(double[][]::new)),
          firstRow);
    }

    @Override
    public T merge(T earlier, T later) {
      return pass.merge(earlier, later);
    }
  }

  static void check(Proposal proposal, Findings findings) {
    // While other rules object, the rows may yet change, and the culprit may be found more plainly.
    List<EarlierColumn> added =
        findings.violations().isEmpty() ? earlierColumns(proposal, findings.sameRows()) : List.of();
    if (added.isEmpty()) {
      return;
    }
    List<Column> columns = new ArrayList<>(proposal.schema().columns());
    // No table's column has a name that starts with a space.
    added.forEach(
        unused ->
            columns.add(
                new Column(
                    " " + columns.size(),
                    Column.Type.NUMBER,
                    List.of(),
                    Column.Sign.ANY,
                    "",
                    "",
                    null)));
    Schema schema = new Schema(columns);
    Basis basis =
        Basis.ofAll(proposal.table().aggregate(new Widened<>(schema, added, new GramMatrix())));
    Leverages.Row worst =
        proposal
            .table()
            .aggregate(new Widened<>(schema, added, new Leverages(basis, proposal.n(), 1)))
            .get(0);
    if (!findings.recordsBreach(Limit.MAX_LEVERAGE, Math.min(1, worst.leverage()))) {
      return;
    }
    double[] falls = LeverageRule.falls(basis, LeverageRule.precisions(basis), worst.values());
    Optional<Column> culprit =
        Arrays.stream(basis.keptSlots())
            .filter(slot -> slot < proposal.schema().width())
            .boxed()
            .sorted(Comparator.comparingDouble(slot -> -falls[slot]))
            .map(slot -> schema.column(schema.columnOfSlot(slot)))
            .filter(
                column ->
                    findings.sameRows().stream()
                        .allMatch(release -> release.schema().find(column.name()).isEmpty()))
            .findFirst();
    findings.addViolation(
        Limit.MAX_LEVERAGE,
        "Together with the derived columns already released from these rows, a row has leverage %.3f, over the limit of %s%s."
            .formatted(
                worst.leverage(),
                findings.limitText(Limit.MAX_LEVERAGE),
                culprit.map(column -> ", mostly through '" + column.name() + "'").orElse("")),
        culprit
            .map(
                column -> proposal.leaveOut(column, "with an earlier release it singles out a row"))
            .orElse(List.of()));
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
