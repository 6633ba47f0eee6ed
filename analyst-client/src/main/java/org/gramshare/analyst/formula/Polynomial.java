package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.TERM_NOT_RELEASED;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Expression.Binary;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Derivation;

/**
 * A model column, as a weighted sum of products of atoms. Rescaling, merging and relevelling only
 * change weights, so they need nothing new from a custodian. Immutable.
 */
final class Polynomial {
  /** Twice the columns that a release can have. Multiplying sums out grows exponentially. */
  private static final int MOST_PRODUCTS = 2_000;

  /** Far above any power that is fitted, and it bounds the work of multiplying one out. */
  static final int HIGHEST_DEGREE = 12;

  private final Map<List<Atom>, Double> weights;

  private Polynomial(Map<List<Atom>, Double> weights) {
    weights.values().removeIf(weight -> weight == 0);
    if (!weights.values().stream().allMatch(Double::isFinite)) {
      throw BAD_FORMULA.error(
          "The formula's arithmetic divides by zero or overflows. Check its numbers.");
    }
    this.weights = weights;
  }

  static Polynomial constant(double value) {
    return new Polynomial(new LinkedHashMap<>(Map.of(List.of(), value)));
  }

  static Polynomial of(Atom atom) {
    return new Polynomial(new LinkedHashMap<>(Map.of(List.of(atom), 1.0)));
  }

  /** Does the arithmetic in an expression, and leaves whatever else it meets to {@code leaf}. */
  static Polynomial evaluate(Expression expression, Function<Expression, Polynomial> leaf) {
    if (expression instanceof Expression.Constant constant) {
      return constant(constant.value());
    }
    if (expression instanceof Expression.Group group) {
      return evaluate(group.inner(), leaf);
    }
    if (expression instanceof Expression.Negation negation) {
      return constant(0).plus(-1, evaluate(negation.operand(), leaf));
    }
    if (!(expression instanceof Binary binary) || !"+-*/^".contains(binary.operator())) {
      return leaf.apply(expression);
    }
    Polynomial left = evaluate(binary.left(), leaf);
    Polynomial right = evaluate(binary.right(), leaf);
    return switch (binary.operator()) {
      case "+" -> left.plus(1, right);
      case "-" -> left.plus(-1, right);
      case "*" -> left.times(right);
      case "/" -> left.times(right.power(-1, binary));
      default -> left.power(right.asConstant().orElseThrow(() -> notLinear(binary)), binary);
    };
  }

  static GramshareException notLinear(Expression expression) {
    return TERM_NOT_RELEASED
        .error(
            ("'%.200s' is not a linear combination of released columns, so its product with the outcome was never"
                    + " released. Ask the custodian to compute it and release it as a column.")
                .formatted(expression))
        .with("term", expression);
  }

  Polynomial plus(double factor, Polynomial other) {
    Map<List<Atom>, Double> sum = new LinkedHashMap<>(weights);
    other.weights.forEach((product, weight) -> sum.merge(product, factor * weight, Double::sum));
    if (sum.size() > MOST_PRODUCTS) {
      throw Terms.tooLarge();
    }
    return new Polynomial(sum);
  }

  Polynomial times(Polynomial other) {
    if ((long) weights.size() * other.weights.size() > MOST_PRODUCTS) {
      throw Terms.tooLarge();
    }
    Map<List<Atom>, Double> result = new LinkedHashMap<>();
    weights.forEach(
        (a, x) ->
            other.weights.forEach(
                (b, y) ->
                    product(a, b).ifPresent(atoms -> result.merge(atoms, x * y, Double::sum))));
    return new Polynomial(result);
  }

  /** An indicator is its own square, and two levels of one factor never hold together. */
  private static Optional<List<Atom>> product(List<Atom> a, List<Atom> b) {
    List<Atom> atoms = new ArrayList<>(a);
    for (Atom atom : b) {
      boolean sameFactor =
          atom.level() != null
              && a.stream().anyMatch(other -> other.column().equals(atom.column()));
      if (sameFactor && !a.contains(atom)) {
        return Optional.empty();
      }
      if (!sameFactor) {
        atoms.add(atom);
      }
    }
    if (atoms.size() > HIGHEST_DEGREE) {
      throw Terms.tooLarge();
    }
    atoms.sort(Atom.ORDER);
    return Optional.of(List.copyOf(atoms));
  }

  /** A whole power is multiplied out. Any other needs a plain column, and is a transform of it. */
  Polynomial power(double exponent, Expression source) {
    if (asConstant().isPresent()) {
      return constant(Math.pow(asConstant().getAsDouble(), exponent));
    }
    if (exponent < 0 || exponent != Math.rint(exponent) || exponent > HIGHEST_DEGREE) {
      return of(
          Atom.of(new Derivation.Power(asColumn().orElseThrow(() -> notLinear(source)), exponent)));
    }
    Polynomial result = constant(1);
    for (int i = 0; i < exponent; i++) {
      result = result.times(this);
    }
    return result;
  }

  /** What it comes to for the people in one level of a factor. */
  Polynomial given(String factor, String level) {
    Map<List<Atom>, Double> rest = new LinkedHashMap<>();
    weights.forEach(
        (atoms, weight) -> {
          if (atoms.stream()
              .allMatch(atom -> !atom.column().equals(factor) || level.equals(atom.level()))) {
            rest.merge(
                atoms.stream().filter(atom -> !atom.column().equals(factor)).toList(),
                weight,
                Double::sum);
          }
        });
    return new Polynomial(rest);
  }

  double constantPart() {
    return weights.getOrDefault(List.of(), 0.0);
  }

  OptionalDouble asConstant() {
    return weights.keySet().stream().allMatch(List::isEmpty)
        ? OptionalDouble.of(constantPart())
        : OptionalDouble.empty();
  }

  /** The name of the measured number that this is, if it is nothing more. */
  Optional<String> asColumn() {
    return linearWeights()
        .filter(found -> found.size() == 1 && found.containsValue(1.0))
        .map(found -> found.keySet().iterator().next());
  }

  /** The weight of each measured number, if it is a sum of those alone. */
  Optional<Map<String, Double>> linearWeights() {
    Map<String, Double> linear = new LinkedHashMap<>();
    weights.forEach(
        (atoms, weight) -> {
          if (atoms.size() == 1 && atoms.get(0).equals(Atom.number(atoms.get(0).column()))) {
            linear.put(atoms.get(0).column(), weight);
          }
        });
    return linear.size() == weights.size() && !linear.isEmpty()
        ? Optional.of(linear)
        : Optional.empty();
  }

  Map<List<Atom>, Double> weights() {
    return Collections.unmodifiableMap(weights);
  }

  boolean hasLevels() {
    return weights.keySet().stream().flatMap(List::stream).anyMatch(atom -> atom.level() != null);
  }

  Stream<String> columns() {
    return weights.keySet().stream().flatMap(List::stream).map(Atom::column);
  }

  /** Its value, if it is a function of one number. */
  double at(double number) {
    return evaluate(new Value(number));
  }

  private record Value(double value) implements Derivation.Inputs {
    @Override
    public double number(String name) {
      return value;
    }

    @Override
    public String level(String name) {
      throw new IllegalArgumentException(name);
    }
  }

  double evaluate(Derivation.Inputs row) {
    return weights.entrySet().stream()
        .mapToDouble(
            entry ->
                entry.getKey().stream()
                    .mapToDouble(atom -> atom.evaluate(row))
                    .reduce(entry.getValue(), (x, y) -> x * y))
        .sum();
  }
}
