package org.gramshare.custodian.policy;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.solver.Basis;

/**
 * If some combination of columns is non-zero for only s people, the Gram matrix gives the sum of
 * their records, and one of them has leverage of at least 1/s. That covers an outlier, two flags
 * that differ in one row, and every other way of isolating a few people.
 */
final class LeverageRule {
  /** A value this many standard deviations out is worth capping before its column is given up. */
  private static final double OUTLIER = 2.5;

  private LeverageRule() {}

  /**
   * Applies the rule.
   *
   * @param treated the remedies that columns already have, by name
   * @param sameRows the earlier releases of these rows. A cap on one of their columns would be
   *     refused in its turn
   */
  static void check(
      Proposal proposal, Map<String, Remedy> treated, List<Manifest> sameRows, Findings findings) {
    Basis basis = Basis.ofAll(proposal.table().moments());
    double limit = findings.policy().limit(Limit.MAX_LEVERAGE);
    List<Leverages.Row> worst =
        proposal.table().aggregate(new Leverages(basis, proposal.n(), limit));
    if (!findings.recordsBreach(Limit.MAX_LEVERAGE, Math.min(1, worst.get(0).leverage()))) {
      return;
    }
    Set<String> explained = new HashSet<>();
    double[] precisions = precisions(basis);
    for (Leverages.Row suspect : worst) {
      int column = culprit(proposal, basis, precisions, suspect.values());
      String name = proposal.schema().column(column).name();
      List<Remedy> remedies =
          treated.containsKey(name)
              ? List.of(treated.get(name))
              : remedy(proposal, column, suspect.values(), sameRows);
      if (explained.add(name + remedies)) {
        findings.addViolation(
            Limit.MAX_LEVERAGE,
            "A row has leverage %.3f, over the limit of %s, mostly through '%s'.%s"
                .formatted(
                    suspect.leverage(),
                    findings.limitText(Limit.MAX_LEVERAGE),
                    name,
                    remedies.isEmpty()
                        ? proposal.schema().column(column).derivation() == null
                            ? " Leave out the column that nearly restates it."
                            : " That term singles someone out, so it cannot be released."
                        : ""),
            remedies);
      }
    }
  }

  /** The diagonal of the inverse covariance. */
  static double[] precisions(Basis basis) {
    double[] precisions = new double[basis.slots().length];
    for (int k = 1; k < basis.size(); k++) {
      double[] unit = new double[basis.size()];
      unit[k] = 1;
      double[] weights = basis.slotWeights(unit);
      Kernels.addScaled(precisions, 1, Kernels.times(weights, weights));
    }
    return precisions;
  }

  /** How far a row's leverage would fall without each slot, up to one factor. */
  static double[] falls(Basis basis, double[] precisions, Rows row) {
    double[] weights =
        basis.slotWeights(Arrays.stream(basis.whiten(row)).mapToDouble(z -> z[0]).toArray());
    return IntStream.range(0, weights.length)
        .mapToDouble(slot -> weights[slot] * weights[slot] / precisions[slot])
        .toArray();
  }

  /**
   * The column without which the leverage would fall most. Ties go to a later one that may be left
   * out.
   */
  private static int culprit(Proposal proposal, Basis basis, double[] precisions, Rows row) {
    Schema schema = proposal.schema();
    double[] falls = falls(basis, precisions, row);
    ToDoubleFunction<Integer> fall =
        slot -> {
          Column column = schema.column(schema.columnOfSlot(slot));
          boolean cappable = !column.isFactor() && column.type() != Column.Type.FLAG;
          return falls[slot] * (!proposal.mustStay(column) ? 1 + 1e-6 * slot : cappable ? 0.9 : 0);
        };
    return Arrays.stream(basis.keptSlots())
        .boxed()
        .max(Comparator.comparingDouble(fall))
        .map(schema::columnOfSlot)
        .orElse(0);
  }

  private static List<Remedy> remedy(
      Proposal proposal, int culprit, Rows row, List<Manifest> sameRows) {
    Schema schema = proposal.schema();
    Column column = schema.column(culprit);
    for (String name :
        column.derivation() == null ? List.of(column.name()) : column.derivation().inputs()) {
      Optional<Remedy> cap =
          cap(proposal, schema.indexOf(name), row.value(0, schema.indexOf(name)));
      if (cap.isPresent()
          && !(column.derivation() instanceof Derivation.Step)
          && sameRows.stream().allMatch(release -> release.schema().find(name).isEmpty())) {
        return List.of(cap.get());
      }
    }
    return proposal
        .filledBy(column)
        .filter(unused -> proposal.mustStay(column))
        .map(number -> List.of(Remedy.on(number, "missing: drop")))
        .orElse(proposal.leaveOut(column, "it singles out a row"));
  }

  /**
   * Top or bottom coding at a round number that ten rows or more reach, if the value is an outlier.
   */
  private static Optional<Remedy> cap(Proposal proposal, int index, double value) {
    Column column = proposal.schema().column(index);
    if (column.isFactor()) {
      return Optional.empty();
    }
    double[] sorted = proposal.training().column(index);
    Arrays.sort(sorted);
    int tail = Math.min(sorted.length / 2, Math.max(10, sorted.length / 1000));
    double low = sorted[tail];
    double high = sorted[Math.max(tail, sorted.length - 1 - tail)];
    int slot = proposal.schema().firstSlot(index);
    double deviation =
        (value - proposal.table().moments().mean(slot))
            / Math.sqrt(proposal.table().moments().covariance(slot, slot));
    if (high <= low || Math.abs(deviation) < OUTLIER || (value >= low && value <= high)) {
      return Optional.empty();
    }
    int digits =
        Math.min(
            column.type() == Column.Type.NUMBER ? 300 : 0,
            1 - (int) Math.floor(Math.log10(high - low)));
    BigDecimal edge =
        BigDecimal.valueOf(deviation > 0 ? high : low)
            .setScale(digits, deviation > 0 ? RoundingMode.FLOOR : RoundingMode.CEILING);
    double limit = edge.doubleValue();
    // Rounding must not take the limit to the other end, which would leave a constant.
    if (deviation > 0 ? limit <= low : limit >= high) {
      return Optional.empty();
    }
    return Optional.of(
        Remedy.on(column.name(), (deviation > 0 ? "top: " : "bottom: ") + Levels.plain(limit))
            .doubting("the models will describe the capped values"));
  }
}
