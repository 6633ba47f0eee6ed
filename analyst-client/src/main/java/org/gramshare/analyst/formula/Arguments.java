package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_FORMULA;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Expression.Argument;
import org.gramshare.analyst.formula.Expression.Call;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.release.ReleaseLimits;

/** A call's arguments, matched to its parameters as R does: by name, and the rest by position. */
final class Arguments {
  /** No release has the columns for more knots or breaks. */
  private static final int MOST_NUMBERS = ReleaseLimits.MAX_COLUMNS;

  private final Call call;
  private final Map<String, Expression> values = new HashMap<>();

  private Arguments(Call call) {
    this.call = call;
  }

  static Arguments of(Call call, String... parameters) {
    Arguments arguments = new Arguments(call);
    Deque<String> open = new ArrayDeque<>(List.of(parameters));
    for (Argument argument :
        call.arguments().stream()
            .sorted(Comparator.comparing(one -> one.name().isEmpty()))
            .toList()) {
      String name =
          argument.name().isEmpty() && !open.isEmpty() ? open.getFirst() : argument.name();
      if (!open.remove(name)) {
        throw arguments.error(
            "Gramshare supports only these arguments, once each: " + String.join(", ", parameters));
      }
      arguments.values.put(name, argument.value());
    }
    return arguments;
  }

  Optional<Expression> find(String name) {
    return Optional.ofNullable(values.get(name));
  }

  Expression get(String name) {
    return find(name).orElseThrow(() -> error("give '" + name + "'"));
  }

  boolean flag(String name, boolean otherwise) {
    return find(name)
        .map(
            value ->
                switch (value.toString()) {
                  case "TRUE", "T" -> true;
                  case "FALSE", "F" -> false;
                  default -> throw error("'" + name + "' must be TRUE or FALSE");
                })
        .orElse(otherwise);
  }

  /** Whether it is given, and is neither TRUE nor FALSE. */
  boolean isNumber(String name) {
    return find(name).filter(value -> !(value instanceof Expression.Name)).isPresent();
  }

  double number(String name) {
    return number(get(name));
  }

  /** A whole number within bounds. */
  int whole(String name, int least, int most) {
    double value = number(name);
    if (value != Math.rint(value) || value < least || value > most) {
      throw error("'%s' must be a whole number from %d to %d".formatted(name, least, most));
    }
    return (int) value;
  }

  /**
   * One number, or those of {@code c} or {@code seq}, in increasing order. None if it is not given.
   */
  List<Double> increasing(String name) {
    List<Double> numbers =
        find(name).stream()
            .flatMap(this::numbers)
            .limit(MOST_NUMBERS + 1)
            .map(value -> value + 0.0)
            .sorted()
            .toList();
    if (numbers.size() > MOST_NUMBERS) {
      throw Terms.tooLarge();
    }
    if (new HashSet<>(numbers).size() < numbers.size()) {
      throw error("'" + name + "' has a number twice");
    }
    return numbers;
  }

  private Stream<Double> numbers(Expression expression) {
    if (expression instanceof Call list && list.function().equals("c")) {
      return list.arguments().stream().flatMap(item -> numbers(item.value()));
    }
    if (expression instanceof Call sequence && sequence.function().equals("seq")) {
      Arguments steps = of(sequence, "from", "to", "by");
      double from = number(steps.get("from"));
      double by = number(steps.get("by"));
      double count = Math.floor((number(steps.get("to")) - from) / by + 1e-10) + 1;
      if (!(count >= 1 && count <= MOST_NUMBERS && Double.isFinite(by))) {
        throw steps.error("it must give from 1 to " + MOST_NUMBERS + " numbers");
      }
      return IntStream.range(0, (int) count)
          .mapToObj(
              i ->
                  BigDecimal.valueOf(by)
                      .multiply(BigDecimal.valueOf(i))
                      .add(BigDecimal.valueOf(from))
                      .doubleValue());
    }
    return Stream.of(number(expression));
  }

  private double number(Expression expression) {
    return switch (expression.toString()) {
      case "Inf" -> Double.POSITIVE_INFINITY;
      case "-Inf" -> Double.NEGATIVE_INFINITY;
      default ->
          Polynomial.evaluate(
                  expression,
                  leaf -> {
                    throw error("write %.200s out as a number".formatted(leaf));
                  })
              .constantPart();
    };
  }

  GramshareException error(String cure) {
    return BAD_FORMULA.error("In %.200s, %s.".formatted(call, cure));
  }
}
