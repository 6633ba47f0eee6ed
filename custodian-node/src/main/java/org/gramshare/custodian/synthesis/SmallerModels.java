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
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Newton;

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

  /** Any fewer, and one more model would be further off more than one time in seven. */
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
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Pending(Regression regression, double[] corrected, double[] real) {}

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
            .map(this::withOnly)
            .flatMap(
                smaller ->
                    smaller.corrected(sample).map(fit -> new Pending(smaller, fit, fit)).stream())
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
    // About two evaluations on the real rows and six on the sample, with half of the columns.
    double cost =
        (2.0 * (double) table.moments().n() + 6.0 * sampleRows)
            * (Math.pow(model.regression().basis().size(), 2) / 3 + 30);
    double least = Math.max(FEWEST, Math.min(USUAL, MOST_BUDGETS * BUDGET / cost));
    int affordable = (int) Math.max(least, Math.min(MOST, BUDGET / cost));
    // A Cox model costs several times as much, most of it in calibrating.
    long wanted =
        (long)
            Math.min(
                model.family().isCox() ? Math.min(USUAL, affordable) : affordable,
                Math.pow(2, columns.length) - 2);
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

  private Regression withOnly(Set<Integer> columns) {
    Regression full = model.regression();
    return full.on(
        Arrays.stream(full.basis().slots())
            .filter(slot -> columns.contains(table.schema().columnOfSlot(slot)))
            .toArray());
  }

  /** One step of every model, in one pass over the real rows. Returns those that need another. */
  private List<Pending> step(List<Pending> pending, List<Worst> found) {
    List<EquationSums.Sums> sums =
        Regression.sums(
            pending.stream().map(Pending::regression).toList(),
            pending.stream().map(Pending::real).toList());
    List<Pending> unfinished = new ArrayList<>();
    for (int k = 0; k < pending.size(); k++) {
      Pending one = pending.get(k);
      Optional<double[]> step = Newton.step(one.regression().target(), sums.get(k).side());
      if (step.isEmpty()) {
        continue; // The real rows are separated, and there is no real fit to compare with.
      }
      Pending moved =
          new Pending(
              one.regression(), one.corrected(), Kernels.plusScaled(one.real(), 1, step.get()));
      if (Kernels.norm(step.get()) > LAST_STEP) {
        unfinished.add(moved);
      } else {
        found.add(worst(moved, sums.get(k)));
      }
    }
    return unfinished;
  }

  private Worst worst(Pending one, EquationSums.Sums sums) {
    Schema schema = table.schema();
    return new Worst(
        1,
        Arrays.stream(one.regression().basis().slots())
            .mapToObj(slot -> schema.column(schema.columnOfSlot(slot)).name())
            .distinct()
            .toList(),
        Collections.max(
            one.regression().compare(one.real(), sums, one.corrected()),
            Comparator.comparingDouble(DeclaredModel.Comparison::distance)));
  }
}
