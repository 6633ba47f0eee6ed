package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.TERM_NOT_RELEASED;
import static org.gramshare.shared.Reason.UNSUPPORTED_TERM;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Expression.Argument;
import org.gramshare.analyst.formula.Expression.Binary;
import org.gramshare.analyst.formula.Expression.Call;
import org.gramshare.analyst.formula.Expression.Name;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;

/** Gives the names and functions in a formula their meaning. */
final class Variables {
  private final Catalogue catalogue;

  Variables(Catalogue catalogue) {
    this.catalogue = catalogue;
  }

  Variable evaluate(Expression expression) {
    if (expression instanceof Name name && catalogue.column(name.name()).isFactor()) {
      Map<String, Polynomial> levels = new LinkedHashMap<>();
      catalogue
          .column(name.name())
          .levels()
          .forEach(level -> levels.put(level, Polynomial.of(Atom.level(name.name(), level))));
      return Variable.factor(levels);
    }
    if (expression instanceof Binary comparison
        && List.of("==", "!=", "%in%").contains(comparison.operator())) {
      return Variable.logical(indicator(comparison));
    }
    if (expression instanceof Call call) {
      return switch (call.function()) {
        case "I" ->
            first(call, 1) instanceof Binary inner && !"+-*/^".contains(inner.operator())
                ? evaluate(inner)
                : numeric(call);
        case "factor", "as.factor" ->
            reorder(
                call,
                call.arguments().size() == 1 ? List.of() : levelsIn(second(call, "levels")),
                true);
        case "relevel" -> reorder(call, levelsIn(second(call, "ref")), false);
        case "fct_collapse" -> collapse(call);
        case "rcs" -> spline(call);
        default -> numeric(call);
      };
    }
    return numeric(expression);
  }

  private Variable numeric(Expression expression) {
    return Variable.number(expression.toString(), number(expression));
  }

  Polynomial number(Expression expression) {
    return Polynomial.evaluate(expression, this::leaf);
  }

  private Polynomial leaf(Expression expression) {
    if (expression instanceof Name name) {
      return column(catalogue.column(name.name()));
    }
    if (expression instanceof Binary comparison
        && List.of("==", "!=", "%in%").contains(comparison.operator())) {
      return indicator(comparison);
    }
    if (!(expression instanceof Call call)) {
      throw Polynomial.notLinear(expression);
    }
    return switch (call.function()) {
      case "I", "as.numeric" -> number(first(call, 1));
      case "sqrt" -> number(first(call, 1)).power(0.5, call);
      case "log" -> logarithm(call, 0, 1);
      case "log1p" -> logarithm(call, 1, 1);
      case "log2" -> logarithm(call, 0, 1 / Math.log(2));
      case "log10" -> logarithm(call, 0, 1 / Math.log(10));
      case "scale" ->
          throw UNSUPPORTED_TERM.error(
              "scale() is not supported. Write it out, as in I((age - 60)/15); 'describe' shows means and SDs.");
      case "poly", "ns", "bs", "s" ->
          throw UNSUPPORTED_TERM.error(
              call.function()
                  + "() needs the rows. Ask the custodian for derived powers, used as I(x^2), or a spline, used as rcs(x).");
      case "cbind" ->
          throw UNSUPPORTED_TERM.error(
              "cbind() outcomes are not supported. A release has one row for each person, so use its 0/1 column.");
      default -> throw Polynomial.notLinear(call);
    };
  }

  private static Polynomial column(Column column) {
    if (column.isFactor()) {
      throw BAD_FORMULA.error(
          "'%s' is a factor, so it takes no arithmetic. Compare it with a level, as in I(%s == \"%s\")."
              .formatted(column.name(), Expression.quote(column.name()), column.levels().get(0)));
    }
    Derivation derivation = column.derivation();
    if (derivation instanceof Derivation.Product product) {
      return product.parts().stream()
          .map(part -> Polynomial.of(new Atom(part.column(), part.level(), null)))
          .reduce(Polynomial.constant(1), Polynomial::times);
    }
    return Polynomial.of(derivation == null ? Atom.number(column.name()) : Atom.of(derivation));
  }

  private Polynomial logarithm(Call call, double added, double scale) {
    Polynomial argument = number(first(call, 1)).plus(added, Polynomial.constant(1));
    if (argument.asConstant().isPresent()) {
      return Polynomial.constant(scale * Math.log(argument.constantPart()));
    }
    double shift = argument.constantPart();
    String input =
        argument
            .plus(-shift, Polynomial.constant(1))
            .asColumn()
            .orElseThrow(() -> Polynomial.notLinear(call));
    return Polynomial.constant(0)
        .plus(scale, Polynomial.of(Atom.of(new Derivation.Log(input, shift))));
  }

  private Variable spline(Call call) {
    String input = number(first(call, 1)).asColumn().orElseThrow(() -> Polynomial.notLinear(call));
    List<String> names = new ArrayList<>(List.of(Expression.quote(input)));
    List<Polynomial> columns = new ArrayList<>(List.of(Polynomial.of(Atom.number(input))));
    for (Column column : catalogue.firstSitesColumns()) {
      if (column.derivation() instanceof Derivation.Spline spline && spline.input().equals(input)) {
        names.add(spline.coefficient());
        columns.add(Polynomial.of(Atom.of(spline)));
      }
    }
    if (names.size() == 1) {
      throw TERM_NOT_RELEASED
          .error(
              "No spline of '%s' was released. Ask the custodian to add '- {spline: %1$s, knots: [...]}' under 'derived'."
                  .formatted(input))
          .with("column", input);
    }
    return new Variable(false, names, columns);
  }

  private Polynomial indicator(Binary comparison) {
    Variable factor = asFactor(comparison.left(), comparison);
    Polynomial sum = Polynomial.constant(0);
    for (String level : levelsIn(comparison.right())) {
      sum = sum.plus(1, factor.level(level, comparison));
    }
    return comparison.operator().equals("!=") ? Polynomial.constant(1).plus(-1, sum) : sum;
  }

  private Variable reorder(Call call, List<String> leading, boolean mustListAll) {
    Variable factor = asFactor(first(call, 2), call);
    Map<String, Polynomial> levels = new LinkedHashMap<>();
    Stream.concat(leading.stream(), factor.names().stream())
        .forEach(level -> levels.put(level, factor.level(level, call)));
    if (mustListAll && !leading.isEmpty() && leading.size() < levels.size()) {
      throw BAD_FORMULA.error(
          "%.200s must list every level, because rows cannot be dropped from a Gram matrix."
              .formatted(call));
    }
    return Variable.factor(levels);
  }

  /** As in forcats, a merged level takes the place of its first member. */
  private Variable collapse(Call call) {
    Variable factor = asFactor(call.arguments().get(0).value(), call);
    Map<String, String> renamed = new HashMap<>();
    for (Argument group : call.arguments().subList(1, call.arguments().size())) {
      for (String level : levelsIn(group.value())) {
        factor.level(level, call);
        if (group.name().isEmpty() || renamed.put(level, group.name()) != null) {
          throw BAD_FORMULA.error(
              "Name each group, and put a level in only one: fct_collapse(stage, early = c(\"I\", \"II\")).");
        }
      }
    }
    Map<String, Polynomial> levels = new LinkedHashMap<>();
    factor
        .names()
        .forEach(
            level ->
                levels.merge(
                    renamed.getOrDefault(level, level),
                    factor.level(level, call),
                    (a, b) -> a.plus(1, b)));
    return Variable.factor(levels);
  }

  /** A factor, or a flag with its levels 0 and 1. */
  Variable asFactor(Expression expression, Expression source) {
    Variable variable = evaluate(expression);
    if (variable.isFactor()) {
      return variable;
    }
    if (!(expression instanceof Name name)
        || catalogue.column(name.name()).type() != Column.Type.FLAG) {
      throw BAD_FORMULA.error(
          "%.200s needs a factor, and %.200s is a number. Ask the custodian to release it with 'type: factor'."
              .formatted(source, expression));
    }
    return new Variable(
        true, List.of("0", "1"), Variable.logical(variable.columns().get(0)).columns());
  }

  private static List<String> levelsIn(Expression expression) {
    if (expression instanceof Call list && list.function().equals("c")) {
      return list.arguments().stream()
          .flatMap(item -> levelsIn(item.value()).stream())
          .distinct()
          .toList();
    }
    if (expression instanceof Expression.Text text) {
      return List.of(text.value());
    }
    if (expression instanceof Expression.Constant constant) {
      return List.of(Levels.plain(constant.value()));
    }
    if (expression instanceof Name name && List.of("TRUE", "FALSE").contains(name.name())) {
      return List.of(name.name());
    }
    throw BAD_FORMULA.error("Write the level %.200s in quotes.".formatted(expression));
  }

  private static Expression first(Call call, int mostArguments) {
    if (call.arguments().size() > mostArguments) {
      throw BAD_FORMULA.error(
          "%.200s has more arguments than Gramshare supports: %d.".formatted(call, mostArguments));
    }
    return call.arguments().get(0).value();
  }

  private static Expression second(Call call, String name) {
    if (call.arguments().size() != 2
        || !List.of("", name).contains(call.arguments().get(1).name())) {
      throw BAD_FORMULA.error("Write %s(x, %s = ...).".formatted(call.function(), name));
    }
    return call.arguments().get(1).value();
  }
}
