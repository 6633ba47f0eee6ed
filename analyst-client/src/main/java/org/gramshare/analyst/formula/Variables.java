package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.UNSUPPORTED_TERM;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Expression.Argument;
import org.gramshare.analyst.formula.Expression.Binary;
import org.gramshare.analyst.formula.Expression.Call;
import org.gramshare.analyst.formula.Expression.Name;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;

/** Gives the names and functions in a formula their meaning. */
final class Variables {
  /** Beyond this a polynomial's powers cannot be told apart in a Gram matrix. */
  private static final int HIGHEST_DEGREE = 6;

  static final List<String> COMPARISONS = List.of("==", "!=", "%in%", "<", "<=", ">", ">=");

  private final Catalogue catalogue;
  private final RowFacts rows;
  private final Merging merging;

  Variables(Catalogue catalogue, RowFacts rows) {
    this.catalogue = catalogue;
    this.rows = rows;
    this.merging = new Merging(catalogue);
  }

  /** A term's variable, in the levels that the sites released. */
  Variable predictor(Expression expression) {
    return merging.rewrite(evaluate(expression), expression);
  }

  /** The same for the left side, where no site can have a level of its own. */
  Variable outcome(Expression expression) {
    Variable outcome = predictor(expression);
    if (!outcome.merged().isEmpty()) {
      throw merging.split(
          expression,
          outcome.merged().values().iterator().next().columns().findFirst().orElseThrow());
    }
    return outcome;
  }

  Polynomial offset(Expression expression) {
    return merging.rewrite(number(expression), expression);
  }

  /** Of the levels that merging cost the variables so far. */
  List<Warning> warnings() {
    return merging.warnings();
  }

  /** Under a plan a factor has the plan's levels here, whatever the sites made of them. */
  private Variable evaluate(Expression expression) {
    if (expression instanceof Name name && catalogue.column(name.name()).isFactor()) {
      Map<String, Polynomial> levels = new LinkedHashMap<>();
      catalogue
          .planned(name.name())
          .map(PlannedLevels::levels)
          .orElse(catalogue.column(name.name()).levels())
          .forEach(level -> levels.put(level, Polynomial.of(Atom.level(name.name(), level))));
      return Variable.factor(levels);
    }
    if (expression instanceof Binary comparison && COMPARISONS.contains(comparison.operator())) {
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
        case "rcs" -> restrictedSpline(call);
        case "ns" -> naturalSpline(call);
        case "poly" -> polynomial(call);
        case "cut" -> intervals(call);
        default -> numeric(call);
      };
    }
    return numeric(expression);
  }

  private Variable numeric(Expression expression) {
    return Variable.number(expression.toString(), number(expression));
  }

  private Polynomial number(Expression expression) {
    return Polynomial.evaluate(expression, this::leaf);
  }

  private Polynomial leaf(Expression expression) {
    if (expression instanceof Name name) {
      return column(catalogue.column(name.name()));
    }
    if (expression instanceof Binary comparison && COMPARISONS.contains(comparison.operator())) {
      return indicator(comparison);
    }
    if (!(expression instanceof Call call)) {
      throw Polynomial.notLinear(expression);
    }
    Survival.refuseSpecial(call);
    return switch (call.function()) {
      case "I", "as.numeric" -> number(first(call, 1));
      case "sqrt" -> number(first(call, 1)).power(0.5, call);
      case "log" -> logarithm(call, 0, 1);
      case "log1p" -> logarithm(call, 1, 1);
      case "log2" -> logarithm(call, 0, 1 / Math.log(2));
      case "log10" -> logarithm(call, 0, 1 / Math.log(10));
      case "scale" -> standardised(call);
      case "bs", "s" ->
          throw UNSUPPORTED_TERM.error(
              call.function() + "() is not supported. Use a natural spline, as in ns(x, df = 3).");
      case "poly", "ns", "rcs", "cut" ->
          throw UNSUPPORTED_TERM.error(
              "%.200s has several columns, so it takes no arithmetic. Make it a term of its own."
                  .formatted(call));
      case "cbind" ->
          throw UNSUPPORTED_TERM.error(
              "cbind() outcomes are not supported. A release has one row for each person, so use its 0/1 column. For a count out of so many, fit the poisson family with offset(log(total)).");
      case "C", "Q" ->
          throw BAD_FORMULA.error(
              "%.200s is patsy's, and formulas are R's. A factor needs no C(), and an odd name goes in backticks."
                  .formatted(call));
      case "np.log", "np.log1p", "np.log2", "np.log10", "np.sqrt" ->
          throw BAD_FORMULA.error(
              "Formulas are R's, so write %s() for %s()."
                  .formatted(call.function().substring("np.".length()), call.function()));
      default -> throw Polynomial.notLinear(call);
    };
  }

  static Polynomial column(Column column) {
    if (column.isFactor()) {
      throw BAD_FORMULA.error(
          "'%s' is a factor, so it takes no arithmetic. Compare it with a level, as in I(%s == \"%s\")."
              .formatted(column.name(), Expression.quote(column.name()), column.levels().get(0)));
    }
    Derivation derivation = column.derivation();
    if (derivation instanceof Derivation.Hazard hazard) {
      throw BAD_FORMULA.error(
          "'%s' differs from site to site, and only serves to correct a Cox model. Write %s on the left."
              .formatted(column.name(), hazard.outcome()));
    }
    return derivation == null
        ? Polynomial.of(Atom.number(column.name()))
        : Atom.allOf(derivation).stream()
            .map(Polynomial::of)
            .reduce(Polynomial.constant(1), Polynomial::times);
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

  private Polynomial standardised(Call call) {
    Arguments arguments = Arguments.of(call, "x", "center", "scale");
    Polynomial number = number(arguments.get("x"));
    if (number.hasLevels()) {
      throw arguments.error("'x' must be a number");
    }
    Polynomial centred =
        arguments.isNumber("center")
            ? number.plus(-arguments.number("center"), Polynomial.constant(1))
            : arguments.flag("center", true) ? rows.centred(call, number) : number;
    return arguments.isNumber("scale")
        ? Polynomial.constant(0).plus(1 / arguments.number("scale"), centred)
        : arguments.flag("scale", true) ? rows.scaled(call, centred) : centred;
  }

  private Variable restrictedSpline(Call call) {
    Arguments arguments = Arguments.of(call, "x", "parms");
    String input = measuredNumber(arguments.get("x"), call);
    List<Polynomial> columns =
        splineColumns(input, rows.knots(call, input, Knots.ofRestricted(arguments)));
    return Variable.numbers(
        IntStream.range(0, columns.size())
            .mapToObj(i -> i == 0 ? Expression.quote(input) : input + "'".repeat(i))
            .toList(),
        columns);
  }

  private Variable naturalSpline(Call call) {
    Arguments arguments = Arguments.of(call, "x", "df", "knots", "intercept", "Boundary.knots");
    String input = measuredNumber(arguments.get("x"), call);
    List<Double> knots = rows.knots(call, input, Knots.ofNatural(arguments));
    return numbered(call, NaturalSpline.of(input, knots, splineColumns(input, knots)));
  }

  private static List<Polynomial> splineColumns(String input, List<Double> knots) {
    return IntStream.range(-1, knots.size() - 2)
        .mapToObj(
            i ->
                Polynomial.of(
                    i < 0 ? Atom.number(input) : Atom.of(new Derivation.Spline(input, knots, i))))
        .toList();
  }

  private Variable polynomial(Call call) {
    Arguments arguments = Arguments.of(call, "x", "degree", "raw");
    Polynomial input = number(arguments.get("x"));
    if (input.hasLevels()) {
      throw arguments.error("'x' must be a number");
    }
    int degree =
        arguments.find("degree").isPresent() ? arguments.whole("degree", 1, HIGHEST_DEGREE) : 1;
    List<Polynomial> powers =
        IntStream.rangeClosed(1, degree).mapToObj(power -> input.power(power, call)).toList();
    return numbered(call, arguments.flag("raw", false) ? powers : rows.orthonormal(call, powers));
  }

  /** As R names the columns of a matrix. */
  private static Variable numbered(Call call, List<Polynomial> columns) {
    return Variable.numbers(
        IntStream.rangeClosed(1, columns.size())
            .mapToObj(i -> call + (columns.size() == 1 ? "" : String.valueOf(i)))
            .toList(),
        columns);
  }

  private Variable intervals(Call call) {
    Arguments arguments = Arguments.of(call, "x", "breaks", "labels", "include.lowest", "right");
    return Intervals.of(
        measuredNumber(arguments.get("x"), call),
        arguments,
        arguments.find("labels").map(Variables::levelsIn).orElse(List.of()),
        rows);
  }

  private String measuredNumber(Expression expression, Expression source) {
    return number(expression).asColumn().orElseThrow(() -> Polynomial.notLinear(source));
  }

  /** A number on the left, and a constant on the right. */
  private Polynomial step(Binary comparison) {
    String operator = comparison.operator();
    Polynomial above =
        Polynomial.of(
            Atom.of(
                new Derivation.Step(
                    measuredNumber(comparison.left(), comparison),
                    number(comparison.right())
                        .asConstant()
                        .orElseThrow(() -> Polynomial.notLinear(comparison)),
                    operator.equals(">=") || operator.equals("<"))));
    return operator.startsWith(">") ? above : Polynomial.constant(1).plus(-1, above);
  }

  private Polynomial indicator(Binary comparison) {
    if (comparison.operator().matches("[<>]=?")) {
      return step(comparison);
    }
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

  /** A factor, a flag with its levels 0 and 1, or a number whose values the releases tell apart. */
  private Variable asFactor(Expression expression, Expression source) {
    Variable variable = evaluate(expression);
    if (variable.isFactor()) {
      return variable;
    }
    if (expression instanceof Name name
        && catalogue.column(name.name()).type() == Column.Type.FLAG) {
      return variable.asFlag();
    }
    return variable
        .columns()
        .get(0)
        .asColumn()
        .filter(unused -> expression instanceof Name)
        .flatMap(rows::valuesOf)
        .map(Variable::factor)
        .orElseThrow(
            () ->
                BAD_FORMULA.error(
                    "%.200s needs a factor, and %.200s is a number whose values the Gram matrix does not tell apart. Ask the custodian to release it with 'type: factor', or with a 'cut' between each two values."
                        .formatted(source, expression)));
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
    throw BAD_FORMULA.error(
        "Write the level %.200s in quotes. If it is a variable, write its value: variables are not read."
            .formatted(expression));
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
