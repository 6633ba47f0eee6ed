package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.FORMULA_TOO_LARGE;
import static org.gramshare.shared.Reason.UNSUPPORTED_TERM;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.gramshare.analyst.formula.Expression.Binary;
import org.gramshare.analyst.formula.Expression.Call;
import org.gramshare.analyst.formula.Expression.Constant;
import org.gramshare.analyst.formula.Expression.Group;
import org.gramshare.analyst.formula.Expression.Name;
import org.gramshare.analyst.formula.Expression.Negation;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.release.ReleaseLimits;

/**
 * Expands a formula's right side as R does. A term is a set of variables, numbered as they appear.
 */
final class Terms {
  /** No release has the columns for more. */
  private static final int MOST_TERMS = ReleaseLimits.MAX_COLUMNS;

  /** Beyond any interaction that is read, and each factor in a term multiplies its columns. */
  private static final int MOST_VARIABLES_IN_A_TERM = 5;

  private final Supplier<List<Expression>> dot;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<Expression> variables = new ArrayList<>();
  private final List<Expression> offsets = new ArrayList<>();
  private List<Set<Integer>> terms = List.of();
  private boolean hasDot;
  private boolean hasRandomIntercept;

  private Terms(Supplier<List<Expression>> dot) {
    this.dot = dot;
  }

  /** {@code dot} gives the terms that '.' stands for. */
  static Terms of(Expression predictors, Supplier<List<Expression>> dot) {
    Terms all = new Terms(dot);
    all.terms =
        all.expand(predictors, true).stream().sorted(Comparator.comparingInt(Set::size)).toList();
    return all;
  }

  /** Takes out every term with a variable that passes a test. */
  void leaveOut(Predicate<Expression> unwanted) {
    terms =
        terms.stream()
            .filter(term -> term.stream().map(variables::get).noneMatch(unwanted))
            .toList();
  }

  /** Main effects first, then two-way interactions, and so on. */
  List<Set<Integer>> terms() {
    return terms;
  }

  /** Whether a term that comes before one has all of these variables. */
  boolean isWithinEarlier(Set<Integer> some, Set<Integer> term) {
    return terms.subList(0, terms.indexOf(term)).stream()
        .anyMatch(earlier -> earlier.containsAll(some));
  }

  /** Every variable mentioned, also in terms that were removed. */
  List<Expression> variables() {
    return variables;
  }

  /** Whether '.' stands anywhere for terms. */
  boolean hasDot() {
    return hasDot;
  }

  boolean hasRandomIntercept() {
    return hasRandomIntercept;
  }

  List<Expression> offsets() {
    return offsets;
  }

  /** {@code added} is true in the outermost sum, where an offset or an intercept may stand. */
  private Set<Set<Integer>> expand(Expression expression, boolean added) {
    if (expression instanceof Binary binary) {
      return bounded(combine(binary, added));
    }
    if (expression instanceof Group group) {
      return expand(group.inner(), added);
    }
    Set<Set<Integer>> expanded = new LinkedHashSet<>();
    if (expression instanceof Negation negation) {
      expanded.removeAll(removed(negation.operand()));
    } else if (expression instanceof Constant constant) {
      if (constant.value() != 1 || !added) {
        throw constant.value() == 0
            ? noIntercept()
            : BAD_FORMULA.error(
                "The number "
                    + constant
                    + " cannot be a term. Put arithmetic inside I(), as in I(age/10).");
      }
    } else if (expression instanceof Name name && name.name().equals(".")) {
      hasDot = true;
      dot.get().forEach(term -> expanded.addAll(expand(term, false)));
    } else if (expression instanceof Call call && call.function().equals("offset")) {
      if (!added || call.arguments().size() != 1) {
        throw BAD_FORMULA.error(
            "An offset takes one argument, and is added on its own: 'y ~ a + offset(x)'.");
      }
      if (offsets.stream()
          .noneMatch(
              known -> known.toString().equals(call.arguments().get(0).value().toString()))) {
        offsets.add(call.arguments().get(0).value());
      }
    } else {
      expanded.add(
          Set.of(numbers.computeIfAbsent(expression.toString(), unused -> register(expression))));
    }
    return expanded;
  }

  private int register(Expression variable) {
    variables.add(variable);
    return variables.size() - 1;
  }

  private Set<Set<Integer>> combine(Binary binary, boolean added) {
    String operator = binary.operator();
    if (operator.equals("|")) {
      if (!added || !binary.toString().equals("1 | site")) {
        throw unsupported(binary);
      }
      hasRandomIntercept = true;
      return new LinkedHashSet<>();
    }
    Set<Set<Integer>> left = expand(binary.left(), added && "+-".contains(operator));
    switch (operator) {
      case "+" -> left.addAll(expand(binary.right(), added));
      case "-" -> left.removeAll(removed(binary.right()));
      case ":" -> left = cross(left, expand(binary.right(), false));
      case "*" -> {
        Set<Set<Integer>> right = expand(binary.right(), false);
        Set<Set<Integer>> products = cross(left, right);
        left.addAll(right);
        left.addAll(products);
      }
      case "^" -> left = power(binary, left);
      default -> throw unsupported(binary);
    }
    return left;
  }

  private Set<Set<Integer>> power(Binary binary, Set<Set<Integer>> base) {
    if (!(binary.right() instanceof Constant order)
        || order.value() != Math.rint(order.value())
        || order.value() < 1
        || base.size() < 2) {
      throw BAD_FORMULA.error(
          "In a formula, ^ crosses a sum of terms, as in (a + b)^2. For a power write I("
              + binary
              + ").");
    }
    Set<Set<Integer>> result = new LinkedHashSet<>(base);
    for (int i = 1; i < Math.min(order.value(), MOST_VARIABLES_IN_A_TERM + 1); i++) {
      result.addAll(cross(result, base));
    }
    return result;
  }

  private Set<Set<Integer>> removed(Expression expression) {
    if (expression instanceof Constant) {
      throw noIntercept();
    }
    return expand(expression, false);
  }

  private static Set<Set<Integer>> cross(Set<Set<Integer>> left, Set<Set<Integer>> right) {
    if ((long) left.size() * right.size() > 10 * MOST_TERMS) {
      throw tooLarge();
    }
    Set<Set<Integer>> products = new LinkedHashSet<>();
    for (Set<Integer> a : left) {
      for (Set<Integer> b : right) {
        Set<Integer> product = new TreeSet<>(a);
        product.addAll(b);
        if (product.size() > MOST_VARIABLES_IN_A_TERM) {
          throw tooLarge();
        }
        products.add(product);
      }
    }
    return bounded(products);
  }

  private static Set<Set<Integer>> bounded(Set<Set<Integer>> terms) {
    if (terms.size() > MOST_TERMS) {
      throw tooLarge();
    }
    return terms;
  }

  static GramshareException tooLarge() {
    return FORMULA_TOO_LARGE.error(
        "The formula expands to over %,d columns, or to a product of over %d variables. Simplify it."
            .formatted(MOST_TERMS, MOST_VARIABLES_IN_A_TERM));
  }

  private static GramshareException noIntercept() {
    return UNSUPPORTED_TERM.error(
        "A model without an intercept ('+ 0' or '- 1') is not supported, because alignment rests on it."
            + " Keep the intercept, and use a prediction or a contrast for a level's own mean.");
  }

  private static GramshareException unsupported(Binary binary) {
    return switch (binary.operator()) {
      case "|" ->
          UNSUPPORTED_TERM.error(
              "The only random effect is '+ (1 | site)', where each release is one site, so ("
                  + binary
                  + ") is not supported. For slopes that differ between sites, --by-site gives a random-effects meta-analysis. Add any other grouping as a factor.");
      case "~" -> BAD_FORMULA.error("A formula has one '~'.");
      default ->
          BAD_FORMULA.error(
              "'%.200s' is not a term. Put arithmetic or a comparison inside I(), as in I(age/10)."
                  .formatted(binary));
    };
  }
}
