package org.gramshare.custodian.synthesis;

import static org.gramshare.shared.Reason.UNSUITABLE_OUTCOME;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Roots;
import org.gramshare.shared.solver.SeparatingTerms;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** A declared outcome on every column that is not an outcome, fitted on the real rows. */
public final class DeclaredModel {

  /**
   * K may be this far off, which is 3% of a standard error. Matching it exactly distorts the sample
   * for other models.
   */
  private static final double SLACK = 0.06;

  private final Table table;
  private final int column;
  private final Family family;
  private final Basis basis;
  private final double[] target;
  private final Newton.Result real;

  /** J on the real rows, at their fit. */
  private final double[][] information;

  /** K there: J for logistic regression, and otherwise the robust one, as an analyst's default. */
  private final double[][] meat;

  /** One coefficient of the real fit beside the corrected one. */
  public record Comparison(String term, double real, double corrected, double standardError) {
    /** The distance in the real fit's standard errors. */
    public double distance() {
      return Math.abs(corrected - real) / standardError;
    }
  }

  private DeclaredModel(
      Table table, Rows training, int column, Family family, Set<String> outcomes) {
    this.table = table;
    this.column = column;
    this.family = family;
    Schema schema = table.schema();
    this.basis =
        new Basis(
            table.moments(),
            IntStream.range(0, schema.width())
                .filter(
                    slot ->
                        Collections.disjoint(
                            origins(schema.column(schema.columnOfSlot(slot))), outcomes))
                .toArray());
    this.target = target(basis);
    double[] start = interceptOnly(basis);
    if (training.count() < table.moments().n()) {
      start = corrected(basis, training, start).orElse(start);
    }
    this.real = solveOnRealRows(basis, start);
    this.information = onRealRows(basis, family.link(), real.coefficients()).information().get();
    this.meat =
        family.equals(Family.binomial())
            ? information
            : realMean(
                    basis,
                    family.link(),
                    real.coefficients(),
                    (fitted, block) ->
                        MatrixUtils.createRealMatrix(fitted.robustMeat(block.column(column))))
                .getData();
  }

  /**
   * The model of each declared outcome. Where the family is not named, the column's type decides.
   */
  public static List<DeclaredModel> of(Map<String, String> declared, Table table, Rows training) {
    Schema schema = table.schema();
    Set<String> outcomes = new HashSet<>();
    declared
        .keySet()
        .forEach(name -> outcomes.addAll(origins(schema.column(schema.indexOf(name)))));
    List<DeclaredModel> models = new ArrayList<>();
    declared.forEach(
        (name, familyName) -> {
          Column outcome = schema.column(schema.indexOf(name));
          Family family = family(outcome, familyName);
          family.checkOutcome(outcome, "");
          if (outcome.width() == 0) {
            throw UNSUITABLE_OUTCOME
                .error("The outcome '" + name + "' has only one level. Choose another.")
                .with("column", name);
          }
          // The log link has a solution wherever the inverse does, and is the one that analysts
          // use.
          Family fitted = family.link().equals(Link.INVERSE) ? family.withLink(Link.LOG) : family;
          models.add(new DeclaredModel(table, training, schema.indexOf(name), fitted, outcomes));
        });
    return models;
  }

  /** The family with this name, or if it is empty, the one that suits the outcome's type. */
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

  private static List<String> origins(Column column) {
    return column.derivation() == null ? List.of(column.name()) : column.derivation().inputs();
  }

  double[] target(Basis terms) {
    return terms.project(Combination.slot(table.schema().firstSlot(column)));
  }

  private double[] interceptOnly(Basis terms) {
    double[] start = new double[terms.size()];
    start[0] = family.link().predictor(target(terms)[0]).orElse(0);
    return start;
  }

  private Newton.Result solveOnRealRows(Basis terms, double[] start) {
    return Roots.find(family.link(), target(terms), (link, g) -> onRealRows(terms, link, g), start);
  }

  private Newton.Point onRealRows(Basis terms, Link link, double[] g) {
    RealMatrix means =
        realMean(
            terms,
            link,
            g,
            (fitted, block) ->
                MatrixUtils.createRealMatrix(
                    Stream.concat(Arrays.stream(fitted.information()), Stream.of(fitted.moment()))
                        .toArray(double[][]::new)));
    return new Newton.Point(means.getRow(g.length), () -> Arrays.copyOf(means.getData(), g.length));
  }

  private RealMatrix realMean(
      Basis terms, Link link, double[] g, BiFunction<FittedRows, Rows, RealMatrix> blockMean) {
    return table.reduce(
        block ->
            blockMean
                .apply(new FittedRows(terms.whiten(block), g, link), block)
                .scalarMultiply(block.count() / (double) table.moments().n()),
        RealMatrix::add);
  }

  /** The analyst's fit on some of the model's slots, if there is one. */
  Optional<double[]> corrected(Basis terms, Rows sample) {
    return corrected(terms, sample, interceptOnly(terms));
  }

  private Optional<double[]> corrected(Basis terms, Rows sample, double[] start) {
    if (terms.lacking(sample).isPresent()) {
      return Optional.empty();
    }
    double[][] z = terms.align(sample);
    Newton.Result result =
        Roots.find(
            family.link(),
            target(terms),
            (link, g) -> {
              FittedRows fitted = new FittedRows(z, g, link);
              return new Newton.Point(fitted.moment(), fitted::information);
            },
            start);
    return result.ending() == Newton.Ending.ROOT
        ? Optional.of(result.coefficients())
        : Optional.empty();
  }

  /** The outcome's index in the schema. */
  public int column() {
    return column;
  }

  /** The outcome's name. */
  public String outcome() {
    return table.schema().column(column).name();
  }

  /** The family. */
  public Family family() {
    return family;
  }

  /**
   * Terms that separate the outcome on the real rows, of which none can be spared. Empty if the
   * model has a solution there. Finding them takes further passes over the table.
   */
  public List<String> separatingTerms() {
    if (real.ending() == Newton.Ending.ROOT) {
      return List.of();
    }
    double[] moves = toTerms(basis).operate(real.lastStep());
    int[] slots = basis.keptSlots();
    return SeparatingTerms.among(
            slots.length,
            j -> moves[j + 1] * Math.sqrt(table.moments().covariance(slots[j], slots[j])),
            terms -> {
              Basis smaller =
                  new Basis(table.moments(), terms.stream().mapToInt(j -> slots[j]).toArray());
              return !Roots.exists(
                  family.link(), target(smaller), (link, g) -> onRealRows(smaller, link, g));
            })
        .stream()
        .map(j -> table.schema().slotNames().get(slots[j]))
        .toList();
  }

  /** Whether the sample's shape matters to the fit, and there is a real fit to aim at. */
  public boolean canBalance() {
    return !family.isLinear() && real.ending() == Newton.Ending.ROOT;
  }

  /**
   * Each row's influence, by column, on what should match at the real fit: the aligned mean[μ z],
   * which decides the estimates, and then the diagonal of K as a share of the real one, which
   * decides their standard errors.
   */
  double[][] influence(Rows rows) {
    double[][] z = basis.whiten(rows);
    FittedRows fitted = new FittedRows(z, real.coefficients(), family.link());
    double[] variances = variances(fitted, rows);
    double[][] features = Arrays.copyOf(fitted.influence(target, information), 2 * z.length);
    for (int j = 0; j < z.length; j++) {
      double[] excess = variances.clone();
      Kernels.scale(excess, 1 / meat[j][j]);
      Kernels.shift(excess, -1);
      features[z.length + j] = Kernels.times(excess, Kernels.times(z[j], z[j]));
    }
    return features;
  }

  /** How far those are, in the aligned sample, from the real rows'. Zero is perfect. */
  double[] imbalance(Rows sample) {
    double[][] z = basis.align(sample);
    FittedRows fitted = new FittedRows(z, real.coefficients(), family.link());
    double[] variances = variances(fitted, sample);
    double[] imbalance = Arrays.copyOf(minus(fitted.moment(), target), 2 * z.length);
    for (int j = 0; j < z.length; j++) {
      double error =
          Kernels.dot(variances, Kernels.times(z[j], z[j])) / sample.count() / meat[j][j] - 1;
      imbalance[z.length + j] = Math.signum(error) * Math.max(0, Math.abs(error) - SLACK);
    }
    return imbalance;
  }

  /** Each row's weight in K. */
  private double[] variances(FittedRows fitted, Rows rows) {
    double[] means = fitted.means();
    if (family.equals(Family.binomial())) {
      return Arrays.stream(means).map(family::variance).toArray();
    }
    double[] residuals = minus(rows.column(column), means);
    return Kernels.times(residuals, residuals);
  }

  /**
   * Each part of an imbalance, as a share of a standard error. For the estimates it is the most
   * that any moves: √(n δ'K⁻¹δ).
   */
  DoubleStream errors(double[] imbalance) {
    double[] shift = Arrays.copyOf(imbalance, size());
    double distance =
        Math.sqrt(
            (double) table.moments().n() * Kernels.dot(shift, Cholesky.of(meat).solve(shift)));
    return IntStream.range(0, imbalance.length)
        .mapToDouble(j -> j < size() ? distance : Math.abs(imbalance[j]) / 2);
  }

  /** The indexes of its covariates' columns. */
  public int[] covariates() {
    return Arrays.stream(slots()).map(table.schema()::columnOfSlot).distinct().toArray();
  }

  /** The slots of its covariates. */
  int[] slots() {
    return basis.slots();
  }

  /** The number of coefficients. */
  int size() {
    return basis.size();
  }

  /**
   * The fit that an analyst would get from this sample, beside the real one. Empty if either fails.
   */
  public List<Comparison> compare(Rows sample) {
    Optional<double[]> corrected =
        real.ending() == Newton.Ending.ROOT
            ? corrected(basis, sample, real.coefficients())
            : Optional.empty();
    if (corrected.isEmpty()) {
      return List.of();
    }
    return compare(basis, real.coefficients(), corrected.get(), information, meat);
  }

  /** Two fits on some of the model's slots, with the J and K of the real one. */
  List<Comparison> compare(
      Basis terms,
      double[] onReal,
      double[] onSample,
      double[][] realInformation,
      double[][] realMeat) {
    RealMatrix toTerms = toTerms(terms);
    RealMatrix bread = toTerms.multiply(Matrices.inverse(realInformation));
    RealMatrix covariance =
        bread
            .multiply(MatrixUtils.createRealMatrix(realMeat))
            .multiplyTransposed(bread)
            .scalarMultiply(1 / (double) table.moments().n());
    double[] realTerms = toTerms.operate(onReal);
    double[] correctedTerms = toTerms.operate(onSample);
    List<String> names = table.schema().slotNames();
    int[] slots = terms.keptSlots();
    return IntStream.range(0, terms.size())
        .mapToObj(
            j ->
                new Comparison(
                    j == 0 ? "(Intercept)" : names.get(slots[j - 1]),
                    realTerms[j],
                    correctedTerms[j],
                    Math.sqrt(covariance.getEntry(j, j))))
        .toList();
  }

  /** R⁻¹, which takes whitened coefficients to those of the intercept and the kept slots. */
  private static RealMatrix toTerms(Basis basis) {
    RealMatrix r = MatrixUtils.createRealIdentityMatrix(basis.size());
    int[] slots = basis.keptSlots();
    for (int j = 0; j < slots.length; j++) {
      r.setColumn(j + 1, basis.project(Combination.slot(slots[j])));
    }
    return Matrices.inverseOfUpper(r);
  }

  private static double[] minus(double[] a, double[] b) {
    double[] difference = a.clone();
    Kernels.addScaled(difference, -1, b);
    return difference;
  }
}
