package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.solver.Combination;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Subtracting two Gram matrices gives that of the people who differ, and its rank is at most their
 * number. Where the tables are the same, each release only adds synthetic rows, and those have a
 * budget. It needs no stored rows, and matches columns and levels by name.
 */
final class DifferenceRule {
  private static final int SMALL_LEVEL_CHANGE = 2;

  private DifferenceRule() {}

  /** The rank of the difference, out of the q independent columns that two releases share. */
  private record Difference(int rank, int q) {}

  static void check(Proposal proposal, Findings findings) {
    long released = 0;
    for (Manifest earlier : proposal.earlier()) {
      List<Combination> now = new ArrayList<>(List.of(Combination.constant(1)));
      List<Combination> then = new ArrayList<>(now);
      pairColumns(proposal.schema(), earlier.schema(), now, then);
      if (now.size() == 1) {
        continue;
      }
      Difference difference = difference(now, proposal.table().moments(), then, earlier.moments());
      String which = "version " + earlier.version() + " of " + earlier.dataset();
      if (difference.rank() == 0) {
        released += earlier.sampleRows();
      } else if (checkRank(
              difference, Math.abs(proposal.n() - earlier.moments().n()), which, findings)
          && earlier.dataset().equals(proposal.dataset())) {
        checkLevels(proposal, earlier, which, findings);
      }
    }
    checkBudget(proposal, released, findings);
  }

  private static boolean checkRank(
      Difference difference, long rows, String which, Findings findings) {
    double people =
        difference.rank() < difference.q()
            ? difference.rank()
            : difference.rank() <= rows ? (double) rows : Double.POSITIVE_INFINITY;
    if (!findings.breaks(Limit.MIN_CHANGE, people)) {
      return true;
    }
    findings.object(
        Limit.MIN_CHANGE,
        ("Subtracting %s would isolate as few as %.0f people (the row counts differ by %,d). Release exactly the same"
                + " rows and coding of the columns they share, or wait until %s people have changed.")
            .formatted(which, people, rows, findings.limit(Limit.MIN_CHANGE)),
        List.of());
    return false;
  }

  private static void checkLevels(
      Proposal proposal, Manifest earlier, String which, Findings findings) {
    for (Categorical categorical : Categorical.allOf(proposal)) {
      Column column = categorical.column();
      Optional<Column> old =
          earlier.schema().find(column.name()).filter(found -> found.type() == column.type());
      for (int i = 0; i < categorical.levels().size() && old.isPresent(); i++) {
        int level = column.isFactor() ? old.get().levels().indexOf(categorical.levels().get(i)) : i;
        List<Combination> indicators =
            Combination.indicators(earlier.schema(), earlier.schema().indexOf(column.name()));
        if (level < 0 || indicators.isEmpty()) {
          continue;
        }
        long change =
            Math.abs(
                categorical.indicators().get(i).count(proposal.table().moments())
                    - indicators.get(level).count(earlier.moments()));
        if (change > 0
            && change <= SMALL_LEVEL_CHANGE
            && findings.breaks(Limit.MIN_CHANGE, (double) change)) {
          findings.object(
              Limit.MIN_CHANGE,
              "Since %s, the count of %s has changed by only %d, so subtracting would give those people's records. Wait for more, or leave the column out."
                  .formatted(which, categorical.describe(i), change),
              proposal.outcomes().contains(column.name())
                  ? List.of()
                  : List.of(Remedy.leaveOut(column)));
        }
      }
    }
  }

  private static void checkBudget(Proposal proposal, long released, Findings findings) {
    if (findings.breaks(
        Limit.SAMPLE_BUDGET, (double) (released + proposal.sampleRows()) / (double) proposal.n())) {
      long left =
          (long) (findings.policy().limit(Limit.SAMPLE_BUDGET) * (double) proposal.n()) - released;
      boolean usable =
          left > 0
              && findings
                  .policy()
                  .allows(
                      Limit.MIN_SAMPLE_ROWS_PER_COLUMN, (double) left / proposal.schema().width());
      findings.object(
          Limit.SAMPLE_BUDGET,
          "%,d synthetic rows were already released from these same rows, and the budget leaves %,d. Grant an earlier release, or wait for new data."
              .formatted(released, Math.max(0, left)),
          usable ? List.of(Remedy.rows(left)) : List.of());
    }
  }

  private static void pairColumns(
      Schema a, Schema b, List<Combination> inA, List<Combination> inB) {
    for (Column column : a.columns()) {
      Optional<Column> other = b.find(column.name());
      if (other.isEmpty()) {
        continue;
      }
      int indexA = a.indexOf(column.name());
      int indexB = b.indexOf(column.name());
      if (!column.isFactor() && !other.get().isFactor()) {
        inA.add(Combination.slot(a.firstSlot(indexA)));
        inB.add(Combination.slot(b.firstSlot(indexB)));
      }
      for (String level : column.levels()) {
        if (other.get().levels().contains(level)) {
          inA.add(Combination.level(a, indexA, column.levels().indexOf(level)));
          inB.add(Combination.level(b, indexB, other.get().levels().indexOf(level)));
        }
      }
    }
  }

  /**
   * Whitening by the sum of the two matrices makes the rank free of units: one person then gives an
   * eigenvalue near 1/n or more. Rounding gives 1e-16 over the smallest pivot, and the tolerance is
   * a thousand times that, because a rank that is too high would let a leak through.
   */
  private static Difference difference(
      List<Combination> now, Moments current, List<Combination> then, Moments earlier) {
    double[] centre = now.stream().mapToDouble(column -> column.mean(current)).toArray();
    centre[0] = 0;
    RealMatrix a = gram(now, current, centre);
    RealMatrix b = gram(then, earlier, centre);
    RealMatrix sum = a.add(b);
    Cholesky whitening = Cholesky.of(sum.getData(), 1e-7);
    int[] kept = whitening.kept();
    double smallestPivot =
        IntStream.range(0, kept.length)
            .mapToDouble(
                i -> Math.pow(whitening.column(kept[i])[i], 2) / sum.getEntry(kept[i], kept[i]))
            .min()
            .orElseThrow();
    RealMatrix half =
        MatrixUtils.createRealMatrix(whitening.whitenInPlace(a.subtract(b).getData()));
    RealMatrix white =
        MatrixUtils.createRealMatrix(whitening.whitenInPlace(half.transpose().getData()));
    double tolerance = 1e-13 / smallestPivot * Math.max(1, offset(now, current) / 100);
    if (white.getFrobeniusNorm() <= tolerance) {
      return new Difference(0, kept.length);
    }
    double[] eigenvalues =
        new EigenDecompositionSymmetric(white.add(white.transpose()).scalarMultiply(0.5))
            .getEigenvalues();
    return new Difference(
        (int) Arrays.stream(eigenvalues).filter(value -> Math.abs(value) > tolerance).count(),
        kept.length);
  }

  /** The largest mean in standard deviations. A mean's own rounding grows with it. */
  private static double offset(List<Combination> columns, Moments moments) {
    return columns.stream()
        .mapToDouble(
            column ->
                Math.abs(column.mean(moments)) / Math.sqrt(column.covariance(column, moments)))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  private static RealMatrix gram(List<Combination> columns, Moments moments, double[] centre) {
    RealMatrix gram = MatrixUtils.createRealMatrix(centre.length, centre.length);
    List<Combination> centred =
        IntStream.range(0, centre.length)
            .mapToObj(j -> columns.get(j).plus(-centre[j], Combination.constant(1)))
            .toList();
    for (int j = 0; j < centre.length; j++) {
      for (int k = 0; k <= j; k++) {
        gram.setEntry(j, k, centred.get(j).productSum(centred.get(k), moments));
        gram.setEntry(k, j, gram.getEntry(j, k));
      }
    }
    return gram;
  }
}
