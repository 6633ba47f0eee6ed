package org.gramshare.shared.plan;

import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.INVALID_DATA;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;
import static org.gramshare.shared.Reason.UNKNOWN_LEVEL;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Condition;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.identity.Names;

/**
 * The table that a plan asks of every site.
 *
 * @param outcomes the family's name for each column or term that the sample is balanced for
 * @param where the condition that rows must meet, or empty for all rows
 * @param by the column whose groups each site releases apart
 */
public record PlannedData(
    String dataset,
    List<PlannedColumn> columns,
    Map<String, String> outcomes,
    List<DerivedTerm> terms,
    String where,
    Optional<String> by) {
  /** As many as R prints. */
  private static final int MOST_DIGITS = 7;

  /**
   * Checks that everything named is there.
   *
   * @throws GramshareException if it is not, or something is there twice
   */
  public PlannedData {
    Names.check("a dataset", dataset);
    columns = List.copyOf(columns);
    outcomes = Collections.unmodifiableMap(new LinkedHashMap<>(outcomes));
    terms = List.copyOf(terms);
    Set<String> names = new HashSet<>();
    Stream.concat(columns.stream().map(PlannedColumn::name), terms.stream().map(DerivedTerm::term))
        .forEach(
            name -> {
              if (!names.add(name)) {
                throw INVALID_DATA
                    .error("The plan has '" + name + "' twice. Keep one.")
                    .with("column", name);
              }
            });
    columns.stream()
        .filter(column -> column.keepsMissing() && !column.isFactor())
        .forEach(column -> names.add(Change.Filled.flagOf(column.name())));
    Stream.concat(
            outcomes.keySet().stream(), terms.stream().flatMap(term -> term.inputs().stream()))
        .forEach(
            name -> {
              if (!names.contains(name)) {
                throw UNKNOWN_COLUMN
                    .error(
                        "The plan uses '"
                            + name
                            + "', and has no such column. Add it under 'columns'.")
                    .with("column", name);
              }
            });
    if (by.isPresent() && columns.stream().anyMatch(PlannedColumn::imputed)) {
      throw BAD_SETTING.error(
          "A plan cannot have both 'by' and 'missing: impute'. Choose one group with 'where', or drop the incomplete rows.");
    }
    for (String name : by.stream().toList()) {
      if (outcomes.containsKey(name)
          || columns.stream()
              .noneMatch(
                  column -> column.name().equals(name) && (column.isFactor() || column.isFlag()))) {
        throw BAD_SETTING
            .error(
                "The plan's 'by' must be one of its factors or 0/1 columns, and no outcome. '"
                    + name
                    + "' is not.")
            .with("column", name);
      }
    }
    columns.forEach(column -> checkRound(column.name(), Stream.of(column.bottom(), column.top())));
    terms.stream()
        .flatMap(term -> term.transforms().stream())
        .forEach(
            side ->
                checkRound(
                    side.inputs().get(0),
                    side instanceof Derivation.Spline spline
                        ? spline.knots().stream()
                        : side instanceof Derivation.Step step
                            ? Stream.of(step.bound())
                            : Stream.empty()));
    for (Condition.Mention mention :
        where.isEmpty() ? List.<Condition.Mention>of() : Condition.parse(where).mentions()) {
      check(mention, columns);
    }
  }

  /**
   * A table that is not released in groups.
   *
   * @throws GramshareException as the other constructor does
   */
  public PlannedData(
      String dataset,
      List<PlannedColumn> columns,
      Map<String, String> outcomes,
      List<DerivedTerm> terms,
      String where) {
    this(dataset, columns, outcomes, terms, where, Optional.empty());
  }

  /**
   * Two plans whose bounds or knots differ in the last digits would differ in one person by too
   * little for a node to tell from rounding.
   */
  private static void checkRound(String column, Stream<Double> numbers) {
    numbers
        .filter(
            number ->
                Double.isFinite(number)
                    && BigDecimal.valueOf(number).stripTrailingZeros().precision() > MOST_DIGITS)
        .findFirst()
        .ifPresent(
            number -> {
              throw BAD_SETTING
                  .error(
                      "A bound, knot or break of '%s' is %s. Round it to %d digits or fewer."
                          .formatted(column, Levels.plain(number), MOST_DIGITS))
                  .with("column", column);
            });
  }

  /** Only what is released can choose the rows, so a steward sees all that a plan reads. */
  private static void check(Condition.Mention mention, List<PlannedColumn> columns) {
    String name = mention.column();
    PlannedColumn column =
        columns.stream()
            .filter(own -> own.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    UNKNOWN_COLUMN
                        .error(
                            "The plan's 'where' reads '"
                                + name
                                + "', and it has no such column. Add it under 'columns', or put a level in quotes.")
                        .with("column", name));
    if (mention.use() == Condition.Use.DATE
        || (mention.use() == Condition.Use.LEVEL && !column.isFactor())
        || (mention.use() == Condition.Use.NUMBER && column.isFactor())) {
      throw BAD_SETTING
          .error(
              "The plan's 'where' must compare '%s' with %s."
                  .formatted(name, column.isFactor() ? "a level, in quotes" : "a number"))
          .with("column", name);
    }
    mention
        .value()
        .filter(level -> column.isFactor() && !column.levels().contains(level))
        .ifPresent(
            level -> {
              throw UNKNOWN_LEVEL
                  .error(
                      "The plan's 'where' names the level '%s', and the levels of '%s' are %s."
                          .formatted(level, name, column.levels()))
                  .with("column", name)
                  .with("level", level);
            });
  }

  /** The condition that rows must meet, if there is one. */
  public Optional<Condition> condition() {
    return where.isEmpty() ? Optional.empty() : Optional.of(Condition.parse(where));
  }

  /** The numbers that lack a bottom or a top. */
  public List<String> unbounded() {
    return columns.stream()
        .filter(column -> !column.isFactor() && !Double.isFinite(column.top() - column.bottom()))
        .map(PlannedColumn::name)
        .toList();
  }

  /** The column of this name, if the plan has one. */
  public Optional<PlannedColumn> column(String name) {
    return columns.stream().filter(column -> column.name().equals(name)).findFirst();
  }

  /**
   * The measured columns of a site that has every level.
   *
   * @throws GramshareException if there are none, or a flag takes the name of another
   */
  public Schema measured() {
    return new Schema(columns.stream().flatMap(column -> column.asReleased().stream()).toList());
  }

  /** The slots of {@link #whole}, which may be too many to make. */
  public double width() {
    Schema measured = measured();
    return measured.width() + terms.stream().mapToDouble(term -> term.width(measured)).sum();
  }

  /**
   * All the columns of such a site.
   *
   * @throws GramshareException if a term transforms a factor, or two columns have one name
   */
  public Schema whole() {
    Schema measured = measured();
    return new Schema(
        Stream.concat(
                measured.columns().stream(),
                terms.stream().flatMap(term -> term.expand(measured).stream()))
            .toList());
  }

  /**
   * Tells the columns and terms that a release lacks. A factor of one level has no products, and
   * needs none.
   */
  public Predicate<String> lackedBy(Schema release) {
    Set<String> present = new HashSet<>();
    release
        .columns()
        .forEach(
            column ->
                present.add(
                    column.derivation() == null ? column.name() : column.derivation().term()));
    terms.stream()
        .filter(term -> present.containsAll(term.inputs()) && term.width(release) == 0)
        .forEach(term -> present.add(term.term()));
    return name -> !present.contains(name);
  }

  /**
   * Whether a change makes a site's release mean something else than the plan, and is not just its
   * way there.
   */
  public boolean isDeparture(Change change) {
    return !(asksFor(change)
        || change instanceof Change.Converted
        || change instanceof Change.ComputedFromDates
        || change instanceof Change.MissingCodesRead
        || change instanceof Change.IncompleteRowsDropped);
  }

  private boolean asksFor(Change change) {
    return column(change.column())
        .filter(
            column ->
                (change instanceof Change.BottomCoded bottom && bottom.bound() == column.bottom())
                    || (change instanceof Change.TopCoded top && top.bound() == column.top())
                    || (change instanceof Change.Recoded && column.isFlag())
                    || (change instanceof Change.Imputed && column.imputed())
                    || (change instanceof Change.MissingAsLevel && column.keepsMissing())
                    || (change instanceof Change.Filled filled
                        && column.fill().equals(OptionalDouble.of(filled.value()))))
        .isPresent();
  }

  /** A consortium's sum has no groups, imputations or survival outcome. */
  public boolean suitsAConsortium() {
    return by.isEmpty()
        && columns.stream().noneMatch(PlannedColumn::imputed)
        && terms.stream().allMatch(term -> term.hazard().isEmpty());
  }
}
