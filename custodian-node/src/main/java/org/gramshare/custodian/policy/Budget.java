package org.gramshare.custodian.policy;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.gramshare.custodian.mechanism.Accounting;

/**
 * All that a node has ever spent, against its {@code max-epsilon}. The ε of releases are simply
 * added, which errs on the safe side. Named populations are taken to share nobody, and a release
 * that names none may hold anyone.
 */
public record Budget(double limit, List<Spending> spendings) {
  /** Copies the list. */
  public Budget {
    spendings = List.copyOf(spendings);
  }

  /** The same after one more release. */
  public Budget after(Spending spending) {
    return new Budget(limit, Stream.concat(spendings.stream(), Stream.of(spending)).toList());
  }

  /** The empty name, and then each one that has been spent on. */
  public List<String> populations() {
    return Stream.concat(Stream.of(""), spendings.stream().map(Spending::population).sorted())
        .distinct()
        .toList();
  }

  /** The most that was spent on any one person of a population. */
  public double spent(String population) {
    return most(
        population,
        own -> own.map(Spending::charge).reduce(BigDecimal.ZERO, BigDecimal::add).doubleValue());
  }

  /** The largest ε that one more release could have. */
  public double left(String population) {
    return Math.max(
        0, BigDecimal.valueOf(limit).subtract(BigDecimal.valueOf(spent(population))).doubleValue());
  }

  /**
   * The ε that all those releases have together, at the usual δ. It is their ρ that add, so it is
   * at most {@link #spent}.
   */
  public double together(String population) {
    double rho =
        most(population, own -> own.mapToDouble(spending -> spending.guarantee().rho()).sum());
    return rho == 0
        ? 0
        : Math.min(
            spent(population),
            Math.ceil(100 * Accounting.epsilon(rho, Accounting.USUAL_DELTA)) / 100);
  }

  private double most(String population, ToDoubleFunction<Stream<Spending>> total) {
    return (population.isEmpty() ? populations() : List.of(population))
        .stream()
            .mapToDouble(
                named ->
                    total.applyAsDouble(
                        spendings.stream()
                            .filter(
                                spending ->
                                    spending.population().isEmpty()
                                        || spending.population().equals(named))))
            .max()
            .orElseThrow();
  }
}
