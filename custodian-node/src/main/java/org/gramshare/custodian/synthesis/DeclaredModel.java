package org.gramshare.custodian.synthesis;

import static org.gramshare.shared.Reason.UNSUITABLE_OUTCOME;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Search;

/** A declared outcome on every column that is not an outcome, fitted on the real rows. */
public final class DeclaredModel {
  private final Regression regression;
  private final Search real;

  /** J and K on the real rows, where the search ended. */
  private final EquationSums.Sums sums;

  /** One coefficient of the real fit beside the corrected one. */
  public record Comparison(String term, double real, double corrected, double standardError) {
    /** The distance in the real fit's standard errors. */
    public double distance() {
      return Math.abs(corrected - real) / standardError;
    }
  }

  private DeclaredModel(Regression regression, Search real, EquationSums.Sums sums) {
    this.regression = regression;
    this.real = real;
    this.sums = sums;
  }

  /**
   * The model of each declared outcome. Where the family is not named, the column's type decides.
   *
   * @param training some of the real rows, whose fit saves passes over all of them
   * @throws GramshareException if an outcome or a family is unknown, or they do not suit each other
   */
  public static List<DeclaredModel> of(Map<String, String> declared, Table table, Rows training) {
    return of(declared, table, training, slot -> true);
  }

  /**
   * The same, on only some of the slots.
   *
   * @throws GramshareException as the other {@code of} does
   */
  public static List<DeclaredModel> of(
      Map<String, String> declared, Table table, Rows training, IntPredicate usable) {
    int[] slots =
        Arrays.stream(table.schema().slotsApartFrom(declared.keySet())).filter(usable).toArray();
    List<DeclaredModel> models = new ArrayList<>();
    declared.forEach(
        (name, family) -> {
          DeclaredOutcome outcome = declare(table, name, family);
          Basis basis = new Basis(table.moments(), slots);
          models.add(
              fit(
                  table.schema().column(outcome.column()).derivation()
                          instanceof Derivation.Hazard hazard
                      ? CoxRegression.of(table, outcome, basis, hazard, training)
                      : new GlmRegression(table, outcome, basis),
                  training));
        });
    return models;
  }

  private static DeclaredOutcome declare(Table table, String name, String familyName) {
    Schema schema = table.schema();
    Column outcome = schema.column(schema.indexOf(name));
    Family family = family(outcome, familyName);
    if (family.isCox() != outcome.derivation() instanceof Derivation.Hazard) {
      throw UNSUITABLE_OUTCOME
          .error(
              "The cox family needs a time and an event. Declare them with --survival TIME,EVENT, or 'survival' in the spec.")
          .with("column", name);
    }
    if (!family.isCox()) {
      family.checkOutcome(outcome, "");
    }
    if (outcome.width() == 0) {
      throw UNSUITABLE_OUTCOME
          .error(
              "The outcome '%s' has only one level in the %,d rows that are kept. Keep more rows, or choose another."
                  .formatted(name, table.moments().n()))
          .with("column", name);
    }
    // The log link has a solution wherever the inverse does, and is the one that analysts use.
    return new DeclaredOutcome(
        schema.indexOf(name),
        family.link().equals(Link.INVERSE) ? family.withLink(Link.LOG) : family);
  }

  private static DeclaredModel fit(Regression regression, Rows training) {
    EstimatingEquation equation = regression.onRealRows();
    double[] start =
        training.count() < regression.table().moments().n()
            ? regression.corrected(training).orElseGet(equation::start)
            : equation.start();
    Search real = Newton.SOLVER.solve(equation, start);
    return new DeclaredModel(regression, real, regression.sums(real.coefficients()));
  }

  /**
   * The family with this name, or if it is empty, the one that suits the outcome's type.
   *
   * @throws GramshareException if there is no family of that name
   */
  public static Family family(Column outcome, String name) {
    if (!name.isEmpty()) {
      return Family.named(name);
    }
    if (outcome.isFactor() || outcome.type() == Column.Type.FLAG) {
      return Family.binomial();
    }
    return outcome.type() == Column.Type.WHOLE && outcome.sign() != Column.Sign.ANY
        ? Family.poisson()
        : Family.gaussian();
  }

  /** The family. */
  public Family family() {
    return regression.outcome().family();
  }

  /** The outcome's index in the schema. */
  public int column() {
    return regression.outcome().column();
  }

  /** The indexes of the measured columns that the outcome comes from. */
  public List<Integer> origins() {
    Schema schema = regression.table().schema();
    return schema.column(column()).origins().stream().map(schema::indexOf).toList();
  }

  /** The outcome's name. */
  public String outcome() {
    return regression.table().schema().column(column()).name();
  }

  /** The indexes of its covariates' columns that vary. */
  public int[] covariates() {
    return Arrays.stream(regression.basis().slots())
        .filter(slot -> regression.table().moments().crossProduct(slot, slot) > 0)
        .map(regression.table().schema()::columnOfSlot)
        .distinct()
        .toArray();
  }

  /**
   * Terms that separate the outcome on the real rows, of which none can be spared. Empty if the
   * model has a solution there. Finding them takes further passes over the table.
   */
  public List<String> separatingTerms() {
    return real.foundRoot() ? List.of() : regression.separatingTerms(real);
  }

  /** Whether the sample's shape matters to the fit, and there is a real fit to aim at. */
  public boolean canBalance() {
    return !family().isLinear() && real.foundRoot();
  }

  /**
   * The fit that an analyst would get from this sample, beside the real one. Empty if either fails.
   */
  public List<Comparison> compare(Rows sample) {
    if (!real.foundRoot()) {
      return List.of();
    }
    return regression
        .corrected(sample, real.coefficients())
        .map(corrected -> regression.compare(real.coefficients(), sums, corrected))
        .orElse(List.of());
  }

  /** The real fit's standard errors, by term. None if it has no solution. */
  public Map<String, Double> standardErrors() {
    return !real.foundRoot()
        ? Map.of()
        : regression.compare(real.coefficients(), sums, real.coefficients()).stream()
            .collect(
                Collectors.toMap(
                    Comparison::term, Comparison::standardError, (first, second) -> first));
  }

  Regression regression() {
    return regression;
  }

  Balancer.Target balanceTarget() {
    return regression.balanceTarget(real.coefficients(), sums);
  }
}
