package org.gramshare.custodian.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.FittedRows;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Fidelity over models with only some of a declared model's covariates. Balancing aims at the full
 * model, so that one's distance says little about the models that analysts go on to fit.
 */
public final class SmallerModels {
  /** Multiplications to spend on one outcome, which is about a second. */
  private static final double BUDGET = 1.5e9;

  /** Another model is further off than the furthest of k random ones with chance 1/(k + 1). */
  private static final int USUAL = 24;

  /**
   * A large table may take this many budgets to reach the usual number, and then has the fewest.
   */
  private static final int MOST_BUDGETS = 15;

  private static final int FEWEST = 6;

  /** Every smaller model of nine covariates. */
  private static final int MOST = 510;

  /** The real fit starts from the corrected one, so Newton's method needs very few passes. */
  private static final int MOST_PASSES = 8;

  /** After a step this short, in whitened coordinates, what remains is under a hundredth of it. */
  private static final double LAST_STEP = 0.01;

  /**
   * The model that is furthest from its fit on the real rows.
   *
   * @param models how many were compared
   * @param covariates its columns
   * @param term its coefficient that is furthest
   */
  public record Worst(int models, List<String> covariates, DeclaredModel.Comparison term) {}

  /** One smaller model, whose real fit is on its way. */
  private static final class Pending {
    private final Basis basis;
    private final double[] corrected;
    private final double[] real;

    Pending(Basis basis, double[] corrected) {
      this.basis = basis;
      this.corrected = corrected;
      this.real = corrected.clone();
    }
  }

  private final Table table;
  private final DeclaredModel model;

  /** Takes the table that the model was declared on. */
  public SmallerModels(Table table, DeclaredModel model) {
    this.table = table;
    this.model = model;
  }

  /** Empty if no smaller model has both fits. */
  public Optional<Worst> measure(Rows sample, RandomGenerator random) {
    List<Pending> pending =
        subsets(sample.count(), random).parallelStream()
            .map(this::basis)
            .flatMap(
                basis ->
                    model.corrected(basis, sample).map(fit -> new Pending(basis, fit)).stream())
            .toList();
    List<Worst> found = new ArrayList<>();
    for (int pass = 0; pass < MOST_PASSES && !pending.isEmpty(); pass++) {
      pending = step(pending, found);
    }
    return found.stream()
        .filter(one -> Double.isFinite(one.term().distance()))
        .max(Comparator.comparingDouble(one -> one.term().distance()))
        .map(worst -> new Worst(found.size(), worst.covariates(), worst.term()));
  }

  /** Every subset if the budget allows, and otherwise random ones of every size. */
  private List<Set<Integer>> subsets(int sampleRows, RandomGenerator random) {
    int[] columns = model.covariates();
    double cost =
        (2.0 * (double) table.moments().n() + 6.0 * sampleRows)
            * (Math.pow(model.size(), 2) / 3 + 30);
    double least = Math.max(FEWEST, Math.min(USUAL, MOST_BUDGETS * BUDGET / cost));
    int affordable = (int) Math.max(least, Math.min(MOST, BUDGET / cost));
    long wanted = (long) Math.min(affordable, Math.pow(2, columns.length) - 2);
    Set<Set<Integer>> subsets = new LinkedHashSet<>();
    while (subsets.size() < wanted) {
      int size = random.nextInt(1, columns.length);
      subsets.add(
          random
              .ints(0, columns.length)
              .distinct()
              .limit(size)
              .mapToObj(j -> columns[j])
              .collect(Collectors.toSet()));
    }
    return List.copyOf(subsets);
  }

  private Basis basis(Set<Integer> columns) {
    return new Basis(
        table.moments(),
        Arrays.stream(model.slots())
            .filter(slot -> columns.contains(table.schema().columnOfSlot(slot)))
            .toArray());
  }

  /** One step of every model, in one pass over the real rows. Returns those that need another. */
  private List<Pending> step(List<Pending> pending, List<Worst> found) {
    List<RealMatrix> means =
        table.reduce(
            block -> pending.parallelStream().map(one -> share(one, block)).toList(),
            (a, b) -> IntStream.range(0, a.size()).mapToObj(k -> a.get(k).add(b.get(k))).toList());
    List<Pending> unfinished = new ArrayList<>();
    for (int k = 0; k < pending.size(); k++) {
      Pending one = pending.get(k);
      int size = one.basis.size();
      double[][] rows = means.get(k).getData();
      double[][] information = Arrays.copyOf(rows, size);
      Cholesky factor = Cholesky.of(information);
      double[] residual = model.target(one.basis);
      Kernels.addScaled(residual, -1, rows[2 * size]);
      if (factor.rank() < size || !Double.isFinite(Kernels.dot(residual, residual))) {
        continue; // The real rows are separated, and there is no real fit to compare with.
      }
      double[] step = factor.solve(residual);
      Kernels.addScaled(one.real, 1, step);
      if (Kernels.dot(step, step) > LAST_STEP * LAST_STEP) {
        unfinished.add(one);
      } else {
        found.add(worst(one, information, Arrays.copyOfRange(rows, size, 2 * size)));
      }
    }
    return unfinished;
  }

  /** A block's share of J, of K and of mean[μ z], one under the other. */
  private RealMatrix share(Pending one, Rows block) {
    FittedRows fitted = new FittedRows(one.basis.whiten(block), one.real, model.family().link());
    double[][] information = fitted.information();
    double[][] meat =
        model.family().equals(Family.binomial())
            ? information
            : fitted.robustMeat(block.column(model.column()));
    return MatrixUtils.createRealMatrix(
            Stream.of(information, meat, new double[][] {fitted.moment()})
                .flatMap(Arrays::stream)
                .toArray(double[][]::new))
        .scalarMultiply(block.count() / (double) table.moments().n());
  }

  private Worst worst(Pending one, double[][] information, double[][] meat) {
    Schema schema = table.schema();
    return new Worst(
        1,
        Arrays.stream(one.basis.slots())
            .mapToObj(slot -> schema.column(schema.columnOfSlot(slot)).name())
            .distinct()
            .toList(),
        Collections.max(
            model.compare(one.basis, one.real, one.corrected, information, meat),
            Comparator.comparingDouble(DeclaredModel.Comparison::distance)));
  }
}
