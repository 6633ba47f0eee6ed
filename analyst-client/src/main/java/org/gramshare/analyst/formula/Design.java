package org.gramshare.analyst.formula;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.BAD_PREDICTION;
import static org.gramshare.shared.Reason.CONSTANT_OUTCOME;
import static org.gramshare.shared.Reason.UNSUITABLE_OUTCOME;
import static org.gramshare.shared.Reason.UNSUPPORTED_TERM;
import static org.gramshare.shared.WarningReason.COLUMNS_LEFT_OUT;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Expression.Name;
import org.gramshare.analyst.formula.ModelColumns.Cell;
import org.gramshare.analyst.formula.ModelColumns.ModelColumn;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.solver.Combination;

/**
 * A formula matched to some sites: its outcome, its columns as R names and orders them, and its
 * offset.
 */
public final class Design {
  /** The intercept's name. */
  public static final String INTERCEPT = "(Intercept)";

  private final Catalogue catalogue;
  private final Outcome outcome;
  private final Polynomial response;
  private final Polynomial offset;
  private final List<ModelColumn> columns;
  private final List<ModelColumn> mergedColumns;
  private final Map<String, Cell> cells;
  private final List<String> droppable;
  private final boolean hasRandomIntercept;
  private final List<Warning> warnings = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /**
   * The outcome.
   *
   * @param column its type and sign over all sites
   * @param event for a yes/no outcome, the level that counts as 1
   * @param time for a survival outcome, the column of the time at which that happened or was
   *     censored
   */
  public record Outcome(Column column, Optional<String> event, Optional<String> time) {}

  private Design(
      Catalogue catalogue,
      Outcome outcome,
      Polynomial response,
      Polynomial offset,
      ModelColumns model) {
    this.catalogue = catalogue;
    this.outcome = outcome;
    this.response = response;
    this.offset = offset;
    this.columns = model.columns().stream().filter(column -> !column.merged()).toList();
    this.mergedColumns = model.columns().stream().filter(ModelColumn::merged).toList();
    this.cells = model.cells();
    this.hasRandomIntercept = model.hasRandomIntercept();
    this.droppable = model.outermostTerms();
  }

  /**
   * Matches a formula to the sites' columns, by today's rules.
   *
   * @throws GramshareException if a column is unknown or differs between sites, or a term or the
   *     outcome cannot be modelled
   */
  public static Design of(Formula formula, List<SiteData> sites) {
    return of(formula, sites, Map.of(), Conventions.CURRENT);
  }

  /**
   * The same, with a plan's levels for some factors, and by any version's rules.
   *
   * @throws GramshareException as {@link #of(Formula, List)} does
   */
  public static Design of(
      Formula formula,
      List<SiteData> sites,
      Map<String, PlannedLevels> planned,
      Conventions conventions) {
    return of(formula, sites, sites, planned, conventions);
  }

  /**
   * The same for a subset. As in R, {@code scale} and {@code poly} are those of the whole tables.
   *
   * @throws GramshareException as {@link #of(Formula, List)} does
   */
  public static Design of(
      Formula formula,
      List<SiteData> sites,
      List<SiteData> wholes,
      Map<String, PlannedLevels> planned,
      Conventions conventions) {
    Function<List<SiteData>, Catalogue> catalogueOf =
        some ->
            new Catalogue(
                some.stream().map(site -> new Catalogue.Site(site.site(), site.schema())).toList(),
                planned,
                formula.plainOutcome(),
                conventions);
    ReleasedFacts rows = new ReleasedFacts(wholes, catalogueOf.apply(wholes));
    Design design = of(formula, catalogueOf.apply(sites), rows, conventions);
    design.notes.addAll(rows.notes());
    return design;
  }

  static Design of(Formula formula, Catalogue catalogue, RowFacts rows, Conventions conventions) {
    Variables variables = new Variables(catalogue, rows);
    Variable left = variables.outcome(formula.outcome());
    Polynomial response = left.columns().get(left.columns().size() - 1);
    Optional<String> time = formula.survival().map(survival -> survival.timeColumn(variables));
    Outcome outcome = outcome(formula.outcome(), left, response, time, catalogue);
    Set<String> outcomeColumns =
        Stream.concat(response.columns(), time.stream()).collect(Collectors.toSet());
    Terms terms = Terms.of(formula.predictors(), () -> Dot.terms(catalogue, outcomeColumns));
    // A misspelt name must not pass, even in a term that is only removed.
    for (Expression variable : terms.variables()) {
      if (variable instanceof Name name && !catalogue.isAnywhere(name.name())) {
        catalogue.column(name.name());
      }
    }
    terms.leaveOut(variable -> formula.constantIn(variable).findAny().isPresent());
    Polynomial offset =
        terms.offsets().stream()
            .map(variables::offset)
            .reduce(Polynomial.constant(0), (a, b) -> a.plus(1, b));
    Design design =
        new Design(
            catalogue,
            outcome,
            response,
            offset,
            ModelColumns.of(terms, catalogue, variables, conventions));
    design.review(formula, terms.hasDot());
    design.warnings.addAll(variables.warnings());
    terms.variables().stream()
        .flatMap(formula::constantIn)
        .distinct()
        .forEach(
            column ->
                design.notes.add(
                    column
                        + " is the same for everyone in this subset, so its terms are left out."));
    return design;
  }

  /** Refuses what cannot be meant, and notes what may not be. */
  private void review(Formula formula, boolean hasDot) {
    if (columns.stream()
        .flatMap(column -> column.polynomial().columns())
        .anyMatch(outcomeColumns()::contains)) {
      throw BAD_FORMULA.error(
          "The outcome "
              + outcome.time().map(time -> time + " or ").orElse("")
              + formula.outcome()
              + " is on both sides of the formula. Take it off the right.");
    }
    if (hasDot && !catalogue.notEverywhere().isEmpty()) {
      warnings.add(
          COLUMNS_LEFT_OUT
              .warning(
                  "'.' leaves out the columns that not every site released: "
                      + String.join(", ", catalogue.notEverywhere())
                      + ".")
              .with("columns", catalogue.notEverywhere()));
    }
    if (hasRandomIntercept && catalogue.isAnywhere("site")) {
      notes.add(
          "In (1 | site), each release is one site. The released column of that name plays no part in it.");
    }
    LevelChecks checks = new LevelChecks(catalogue);
    formula.plainOutcome().ifPresent(checks::checkOutcome);
    formula.plainOutcome().flatMap(checks::guessedEvent).ifPresent(warnings::add);
    formula.plainOutcome().flatMap(checks::pooledByEvent).ifPresent(notes::add);
    warnings.addAll(unmatchedLevels());
  }

  private static Outcome outcome(
      Expression expression,
      Variable left,
      Polynomial response,
      Optional<String> time,
      Catalogue catalogue) {
    String name = expression instanceof Name plain ? plain.name() : expression.toString();
    if (left.isFactor()) {
      if (left.names().size() == 1) {
        throw CONSTANT_OUTCOME
            .error("The outcome '" + name + "' has only one level, so there is nothing to model.")
            .with("column", name);
      }
      return new Outcome(Column.factor(name, left.names()), Optional.of(left.names().get(1)), time);
    }
    if (left.columns().size() > 1 || response.asConstant().isPresent()) {
      throw UNSUITABLE_OUTCOME.error(
          "%.200s cannot be an outcome. Name one column.".formatted(expression));
    }
    if (catalogue.isEverywhere(name)) {
      Column column = catalogue.column(name);
      return new Outcome(
          column, column.type() == Column.Type.FLAG ? Optional.of("1") : Optional.empty(), time);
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
        new Column(name, Column.Type.NUMBER, List.of(), sign, "", "", null),
        Optional.empty(),
        time);
  }

  /**
   * The model at one site, in terms of its slots.
   *
   * @throws GramshareException if a term is not a linear combination of the columns released there
   */
  public SiteDesign at(SiteData site) {
    Resolver resolver = new Resolver(site, catalogue);
    List<Combination> resolved =
        columns.stream()
            .map(column -> resolver.resolve(column.polynomial(), column.term()))
            .toList();
    Map<String, Combination> merged = new LinkedHashMap<>();
    for (ModelColumn column : mergedColumns) {
      Combination there = resolver.resolve(column.polynomial(), column.term());
      if (!there.slots().isEmpty() || there.mean(site.moments()) != 0) {
        merged.put(column.name(), there);
      }
    }
    Combination offsetThere = resolver.resolve(offset, "the offset");
    int[] basis = resolver.slotsOfUsedColumns();
    Map<String, Combination> cellsThere = new LinkedHashMap<>();
    cells.forEach(
        (description, cell) ->
            resolver
                .tryResolve(cell.indicator())
                .ifPresent(found -> cellsThere.put(description, found)));
    return new SiteDesign(
        resolved,
        merged,
        offsetThere,
        resolver.resolve(response, outcome.column().name()),
        basis,
        cellsThere);
  }

  /** Whether every term is a combination of a site's columns. */
  public boolean isReleasedAt(SiteData site) {
    Resolver resolver = new Resolver(site, catalogue);
    return polynomials().allMatch(column -> resolver.tryResolve(column).isPresent());
  }

  /** The name that R would give the coefficient of one of {@link SiteDesign#cells}. */
  public String termOfCell(String description) {
    return requireNonNull(cells.get(description)).term();
  }

  /** Whether one of {@link SiteDesign#cells} is in a level that some sites made by merging. */
  public boolean isMergedCell(String description) {
    return requireNonNull(cells.get(description)).merged();
  }

  /**
   * The columns' values for one person, followed by the offset.
   *
   * @throws GramshareException if a value is missing or unusable, or a column or level is unknown
   */
  public double[] row(Map<String, ?> values) {
    GivenValues person = new GivenValues(values, catalogue);
    if (mergedColumns.stream().anyMatch(column -> column.polynomial().evaluate(person) != 0)) {
      throw BAD_PREDICTION.error(
          "In "
              + values
              + " is a level that some sites made by merging, and it has no effect in common. Give one of the plan's levels.");
    }
    cells.values().stream()
        .filter(cell -> !cell.merged())
        .filter(cell -> Math.abs(Math.abs(cell.indicator().evaluate(person) - 0.5) - 0.5) > 1e-6)
        .flatMap(cell -> cell.indicator().columns())
        .filter(
            column ->
                catalogue.column(column).type() != Column.Type.FLAG
                    && !catalogue.column(column).isFactor())
        .findFirst()
        .ifPresent(
            column -> {
              throw BAD_PREDICTION
                  .error(
                      "The model has '%s' as a factor, and %s is none of its values."
                          .formatted(column, values.get(column)))
                  .with("column", column);
            });
    return Stream.concat(columns.stream().map(ModelColumn::polynomial), Stream.of(offset))
        .mapToDouble(column -> column.evaluate(person))
        .toArray();
  }

  /** The outcome. */
  public Outcome outcome() {
    return outcome;
  }

  /**
   * Checks that the left side is a survival outcome just if the family is Cox's.
   *
   * @throws GramshareException if not
   */
  public void checkSurvival(Family family) {
    if (family.isCox() != outcome.time().isPresent()) {
      throw UNSUITABLE_OUTCOME.error(
          family.isCox()
              ? "A Cox model needs a time and an event, as in 'Surv(time, %s) ~ ...'."
                  .formatted(Expression.quote(outcome.column().name()))
              : "Surv() goes with the cox family, not with %s.".formatted(family.distribution()));
    }
  }

  /**
   * Checks that a random intercept, if there is one, goes with the family.
   *
   * @throws GramshareException if it does not
   */
  public void checkRandomIntercept(Family family) {
    if (hasRandomIntercept
        && !List.of(Family.gaussian(), Family.binomial(), Family.poisson()).contains(family)) {
      throw UNSUPPORTED_TERM.error(
          "(1 | site) goes with linear, logistic and Poisson regression. Leave it out, and each site gets its own %s."
              .formatted(family.isCox() ? "baseline" : "intercept"));
    }
  }

  /** Whether the formula has {@code (1 | site)}. */
  public boolean hasRandomIntercept() {
    return hasRandomIntercept;
  }

  /** The coefficients' names. */
  public List<String> names() {
    return columns.stream().map(ModelColumn::name).toList();
  }

  /** The term that each coefficient belongs to. */
  public List<String> terms() {
    return columns.stream().map(ModelColumn::term).toList();
  }

  /** The term of one of {@link SiteDesign#merged}. */
  public String termOfMerged(String name) {
    return mergedColumns.stream()
        .filter(column -> column.name().equals(name))
        .findFirst()
        .orElseThrow()
        .term();
  }

  /** The terms that are part of no other, which are those that R's drop1 tests. */
  public List<String> droppableTerms() {
    return droppable;
  }

  /** The measured number that a coefficient multiplies, if its column is nothing more. */
  public Optional<Column> plainColumn(int coefficient) {
    return columns.get(coefficient).polynomial().asColumn().map(catalogue::column);
  }

  /** The measured columns that the model reads, the outcome's first. */
  public List<String> measuredColumns() {
    return Stream.concat(outcomeColumns().stream(), polynomials().flatMap(Polynomial::columns))
        .distinct()
        .toList();
  }

  Stream<Polynomial> polynomials() {
    return Stream.of(
            Stream.of(response), columns.stream().map(ModelColumn::polynomial), Stream.of(offset))
        .flatMap(Function.identity());
  }

  Polynomial response() {
    return response;
  }

  /** The measured columns that the outcome is made of. Any time is the last. */
  public List<String> outcomeColumns() {
    return Stream.concat(response.columns(), outcome.time().stream()).distinct().toList();
  }

  /** What a site must have derived for a survival outcome. Empty for any other. */
  public Optional<DerivedTerm> survival() {
    return outcome.time().map(time -> DerivedTerm.survival(time, outcomeColumns().get(0)));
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
