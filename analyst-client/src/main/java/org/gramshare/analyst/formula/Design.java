package org.gramshare.analyst.formula;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.ALIASED;
import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.CONSTANT_OUTCOME;
import static org.gramshare.shared.Reason.UNSUITABLE_OUTCOME;
import static org.gramshare.shared.WarningReason.COLUMNS_LEFT_OUT;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Expression.Name;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.release.ReleaseLimits;
import org.gramshare.shared.solver.Combination;

/**
 * A formula matched to some sites: its outcome, its columns as R names and orders them, and its
 * offset.
 */
public final class Design {
  /** The intercept's name. */
  public static final String INTERCEPT = "(Intercept)";

  private final Catalogue catalogue;
  private final Conventions conventions;
  private final Variables variables;
  private final Outcome outcome;
  private final Polynomial response;
  private final Polynomial offset;
  private final List<ModelColumn> columns = new ArrayList<>();
  private final Map<String, Polynomial> cells = new LinkedHashMap<>();
  private final List<Warning> warnings = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private record ModelColumn(String name, String term, Polynomial polynomial) {}

  /**
   * The outcome.
   *
   * @param column its type and sign over all sites
   * @param event for a yes/no outcome, the level that counts as 1
   */
  public record Outcome(Column column, Optional<String> event) {}

  /** Matches, or refuses with the reason. */
  public Design(Formula formula, List<SiteData> sites) {
    this(formula, sites, Conventions.CURRENT);
  }

  /** The same, by any version's rules. */
  public Design(Formula formula, List<SiteData> sites, Conventions conventions) {
    this.catalogue = new Catalogue(sites, formula.plainOutcome(), conventions);
    this.conventions = conventions;
    this.variables = new Variables(catalogue);
    Variable left = variables.evaluate(formula.outcome());
    this.response = left.columns().get(left.columns().size() - 1);
    this.outcome = outcome(formula.outcome(), left);
    Set<String> outcomeColumns = response.columns().collect(Collectors.toSet());
    Terms terms = new Terms(formula.predictors(), () -> everythingBut(outcomeColumns));
    // A misspelt name must not pass, even in a term that is only removed.
    for (Expression variable : terms.variables()) {
      if (variable instanceof Name name && !catalogue.isAnywhere(name.name())) {
        catalogue.column(name.name());
      }
    }
    this.offset =
        terms.offsets().stream()
            .map(variables::number)
            .reduce(Polynomial.constant(0), (a, b) -> a.plus(1, b));
    columns.add(new ModelColumn(INTERCEPT, INTERCEPT, Polynomial.constant(1)));
    terms.terms().forEach(term -> add(term, terms));
    if (columns.stream()
        .flatMap(column -> column.polynomial().columns())
        .anyMatch(outcomeColumns::contains)) {
      throw BAD_FORMULA.error(
          "The outcome "
              + formula.outcome()
              + " is on both sides of the formula. Take it off the right.");
    }
    LevelChecks checks = new LevelChecks(catalogue);
    formula.plainOutcome().ifPresent(checks::checkOutcome);
    formula.plainOutcome().flatMap(checks::guessedEvent).ifPresent(warnings::add);
    formula.plainOutcome().flatMap(checks::pooledByEvent).ifPresent(notes::add);
    warnings.addAll(unmatchedLevels());
  }

  private Outcome outcome(Expression expression, Variable left) {
    String name = expression instanceof Name plain ? plain.name() : expression.toString();
    if (left.isFactor()) {
      if (left.names().size() == 1) {
        throw CONSTANT_OUTCOME
            .error("The outcome '" + name + "' has only one level, so there is nothing to model.")
            .with("column", name);
      }
      return new Outcome(Column.factor(name, left.names()), Optional.of(left.names().get(1)));
    }
    if (left.columns().size() > 1 || response.asConstant().isPresent()) {
      throw UNSUITABLE_OUTCOME.error(
          "%.200s cannot be an outcome. Name one column.".formatted(expression));
    }
    if (catalogue.isEverywhere(name)) {
      Column column = catalogue.column(name);
      return new Outcome(
          column, column.type() == Column.Type.FLAG ? Optional.of("1") : Optional.empty());
    }
    // Scaling a column up or down keeps its sign. Nothing is promised of any other arithmetic.
    Column.Sign sign =
        response
            .linearWeights()
            .filter(weights -> weights.values().stream().allMatch(weight -> weight > 0))
            .flatMap(
                weights ->
                    weights.keySet().stream()
                        .map(input -> catalogue.column(input).sign())
                        .min(Comparator.naturalOrder()))
            .orElse(Column.Sign.ANY);
    return new Outcome(
        new Column(name, Column.Type.NUMBER, List.of(), sign, "", "", null), Optional.empty());
  }

  /** What '.' stands for. */
  private List<Expression> everythingBut(Set<String> outcomeColumns) {
    if (!catalogue.notEverywhere().isEmpty() && warnings.isEmpty()) {
      warnings.add(
          COLUMNS_LEFT_OUT
              .warning(
                  "'.' leaves out the columns that not every site released: "
                      + String.join(", ", catalogue.notEverywhere())
                      + ".")
              .with("columns", catalogue.notEverywhere()));
    }
    return Dot.terms(catalogue, outcomeColumns);
  }

  /**
   * As in R, a factor loses its reference level only if the term without it is empty, or is part of
   * an earlier term.
   */
  private void add(Set<Integer> term, Terms terms) {
    String label =
        term.stream().map(v -> terms.variables().get(v).toString()).collect(joining(":"));
    List<ModelColumn> built = List.of(new ModelColumn("", label, Polynomial.constant(1)));
    List<ModelColumn> groups = built;
    for (int v : term) {
      Expression expression = terms.variables().get(v);
      Variable variable = variables.evaluate(expression);
      Set<Integer> rest = new TreeSet<>(term);
      rest.remove(v);
      boolean covered =
          conventions == Conventions.CURRENT
              ? terms.isWithinEarlier(rest, term)
              : terms.terms().contains(rest);
      boolean contrasts = variable.isFactor() && (rest.isEmpty() || covered);
      if (contrasts && variable.names().size() == 1) {
        throw ALIASED.error(
            "'"
                + expression
                + "' has only one level, so it has no effect to estimate. Leave it out.");
      }
      built =
          cross(
              built,
              variable,
              contrasts ? 1 : 0,
              variable.isFactor() ? expression.toString() : "",
              ":");
      boolean categorical =
          variable.isFactor()
              || (expression instanceof Name name
                  && catalogue.column(name.name()).type() == Column.Type.FLAG);
      groups =
          categorical
              ? cross(
                  groups,
                  variables.asFactor(expression, expression),
                  0,
                  expression + " = ",
                  " with ")
              : List.of();
    }
    columns.addAll(built);
    groups.forEach(group -> cells.put(group.name(), group.polynomial()));
  }

  private List<ModelColumn> cross(
      List<ModelColumn> earlier, Variable variable, int first, String prefix, String joint) {
    if (columns.size() + (long) earlier.size() * (variable.names().size() - first)
        > 2L * ReleaseLimits.MAX_COLUMNS) {
      throw Terms.tooLarge();
    }
    List<ModelColumn> crossed = new ArrayList<>();
    for (int i = first; i < variable.names().size(); i++) {
      for (ModelColumn column : earlier) {
        String name =
            (column.name().isEmpty() ? "" : column.name() + joint)
                + prefix
                + variable.names().get(i);
        crossed.add(
            new ModelColumn(
                name, column.term(), column.polynomial().times(variable.columns().get(i))));
      }
    }
    return crossed;
  }

  /** The model at one site, in terms of its slots. */
  public SiteDesign at(SiteData site) {
    Resolver resolver = new Resolver(site, catalogue);
    List<Combination> resolved =
        columns.stream()
            .map(column -> resolver.resolve(column.polynomial(), column.term()))
            .toList();
    Combination offsetThere = resolver.resolve(offset, "the offset");
    int[] basis = resolver.slotsOfUsedColumns();
    Map<String, Combination> cellsThere = new LinkedHashMap<>();
    cells.forEach(
        (name, cell) -> resolver.tryResolve(cell).ifPresent(found -> cellsThere.put(name, found)));
    return new SiteDesign(
        resolved,
        offsetThere,
        resolver.resolve(response, outcome.column().name()),
        basis,
        cellsThere);
  }

  /** The columns' values for one person, followed by the offset. */
  public double[] row(Map<String, ?> values) {
    GivenValues person = new GivenValues(values, catalogue);
    return Stream.concat(columns.stream().map(ModelColumn::polynomial), Stream.of(offset))
        .mapToDouble(column -> column.evaluate(person))
        .toArray();
  }

  /** The outcome. */
  public Outcome outcome() {
    return outcome;
  }

  /** The coefficients' names. */
  public List<String> names() {
    return columns.stream().map(ModelColumn::name).toList();
  }

  /** The term that each coefficient belongs to. */
  public List<String> terms() {
    return columns.stream().map(ModelColumn::term).toList();
  }

  /** The measured number that a coefficient multiplies, if its column is nothing more. */
  public Optional<Column> plainColumn(int coefficient) {
    return columns.get(coefficient).polynomial().asColumn().map(catalogue::column);
  }

  /** The measured columns that the model reads, the outcome's first. */
  public List<String> measuredColumns() {
    return polynomials().flatMap(Polynomial::columns).distinct().toList();
  }

  private Stream<Polynomial> polynomials() {
    return Stream.of(
            Stream.of(response), columns.stream().map(ModelColumn::polynomial), Stream.of(offset))
        .flatMap(Function.identity());
  }

  /** The measured columns that the outcome is made of. */
  public List<String> outcomeColumns() {
    return response.columns().distinct().toList();
  }

  /** A sentence on each of the model's factors whose levels seem to be spelled differently. */
  public List<Warning> unmatchedLevels() {
    LevelChecks checks = new LevelChecks(catalogue);
    return measuredColumns().stream()
        .filter(name -> polynomials().noneMatch(column -> checks.joinsSites(column, name)))
        .flatMap(name -> checks.unmatched(name).stream())
        .toList();
  }

  /** The sites' columns. */
  public Catalogue catalogue() {
    return catalogue;
  }

  /** What the analyst should know about the matching. */
  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  /** What else was done to match the sites. */
  public List<String> notes() {
    return List.copyOf(notes);
  }
}
