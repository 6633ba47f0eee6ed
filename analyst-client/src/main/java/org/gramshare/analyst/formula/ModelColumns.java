package org.gramshare.analyst.formula;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.ALIASED;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.gramshare.analyst.formula.Expression.Name;
import org.gramshare.analyst.formula.Variable.Level;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.release.ReleaseLimits;

/** Expands a formula's terms into columns, as R names and orders them, and into cells. */
final class ModelColumns {
  private final Terms terms;
  private final Catalogue catalogue;
  private final Conventions conventions;
  private final Variables variables;
  private final List<ModelColumn> columns = new ArrayList<>();
  private final Map<String, Cell> cells = new LinkedHashMap<>();

  /**
   * One coefficient's column, and the term that it belongs to.
   *
   * @param merged whether it holds a level that some sites made by merging. Each of them then has a
   *     coefficient of its own for it
   */
  record ModelColumn(String name, String term, Polynomial polynomial, boolean merged) {}

  /**
   * The people in one level of a term, or in one combination of levels.
   *
   * @param description in words, such as "stage = II with smoker = 1"
   * @param term as R would name its coefficient, even for a reference level: "stageII:smoker"
   * @param merged as for a column
   */
  record Cell(String description, String term, Polynomial indicator, boolean merged) {}

  private ModelColumns(
      Terms terms, Catalogue catalogue, Variables variables, Conventions conventions) {
    this.terms = terms;
    this.catalogue = catalogue;
    this.conventions = conventions;
    this.variables = variables;
  }

  static ModelColumns of(
      Terms terms, Catalogue catalogue, Variables variables, Conventions conventions) {
    ModelColumns model = new ModelColumns(terms, catalogue, variables, conventions);
    model.columns.add(
        new ModelColumn(Design.INTERCEPT, Design.INTERCEPT, Polynomial.constant(1), false));
    terms.terms().forEach(model::add);
    return model;
  }

  /** The intercept first. */
  List<ModelColumn> columns() {
    return List.copyOf(columns);
  }

  /** By their descriptions. */
  Map<String, Cell> cells() {
    return Collections.unmodifiableMap(cells);
  }

  boolean hasRandomIntercept() {
    return terms.hasRandomIntercept();
  }

  List<String> outermostTerms() {
    return terms.terms().stream()
        .filter(
            term ->
                terms.terms().stream()
                    .noneMatch(other -> other.size() > term.size() && other.containsAll(term)))
        .map(this::label)
        .toList();
  }

  private String label(Set<Integer> term) {
    return term.stream().map(v -> terms.variables().get(v).toString()).collect(joining(":"));
  }

  private void add(Set<Integer> term) {
    String label = label(term);
    List<ModelColumn> built = List.of(new ModelColumn("", label, Polynomial.constant(1), false));
    List<Cell> groups = List.of(new Cell("", "", Polynomial.constant(1), false));
    for (int v : term) {
      Expression expression = terms.variables().get(v);
      Variable variable = variables.predictor(expression);
      boolean contrasts = variable.isFactor() && losesReference(v, term);
      if (contrasts && variable.names().size() == 1) {
        throw ALIASED
            .error(
                "'"
                    + expression
                    + "' has only one level, so it has no effect to estimate. Leave it out.")
            .with("terms", List.of(expression));
      }
      built = cross(built, expression, variable, contrasts ? 1 : 0);
      groups =
          variable.isFactor() || isFlag(expression)
              ? divide(groups, expression, variable)
              : List.of();
    }
    columns.addAll(built);
    groups.forEach(cell -> cells.put(cell.description(), cell));
  }

  /**
   * As in R, a factor loses its reference level only if the term without it is empty, or is part of
   * an earlier term.
   */
  private boolean losesReference(int variable, Set<Integer> term) {
    Set<Integer> rest = new TreeSet<>(term);
    rest.remove(variable);
    return rest.isEmpty()
        || (conventions == Conventions.CURRENT
            ? terms.isWithinEarlier(rest, term)
            : terms.terms().contains(rest));
  }

  private boolean isFlag(Expression expression) {
    return expression instanceof Name name
        && catalogue.column(name.name()).type() == Column.Type.FLAG;
  }

  private List<ModelColumn> cross(
      List<ModelColumn> earlier, Expression expression, Variable variable, int first) {
    List<Level> levels = variable.levels();
    checkRoom((long) earlier.size() * (levels.size() - first));
    String prefix = variable.isFactor() ? expression.toString() : "";
    List<ModelColumn> crossed = new ArrayList<>();
    for (Level level : levels.subList(first, levels.size())) {
      for (ModelColumn column : earlier) {
        crossed.add(
            new ModelColumn(
                joined(column.name(), ":", prefix + level.name()),
                column.term(),
                column.polynomial().times(level.column()),
                column.merged() || level.merged()));
      }
    }
    return crossed;
  }

  /** A flag has one coefficient, which both of its cells are named for. */
  private List<Cell> divide(List<Cell> earlier, Expression expression, Variable variable) {
    List<Level> levels = (variable.isFactor() ? variable : variable.asFlag()).levels();
    checkRoom((long) earlier.size() * levels.size());
    List<Cell> divided = new ArrayList<>();
    for (Level level : levels) {
      for (Cell cell : earlier) {
        divided.add(
            new Cell(
                joined(cell.description(), " with ", expression + " = " + level.name()),
                joined(cell.term(), ":", expression + (variable.isFactor() ? level.name() : "")),
                cell.indicator().times(level.column()),
                cell.merged() || level.merged()));
      }
    }
    return divided;
  }

  private void checkRoom(long more) {
    if (columns.size() + more > 2L * ReleaseLimits.MAX_COLUMNS) {
      throw Terms.tooLarge();
    }
  }

  private static String joined(String earlier, String joint, String next) {
    return earlier.isEmpty() ? next : earlier + joint + next;
  }
}
