package org.gramshare.analyst.formula;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A parsed piece of R. Its text is spelled as R prints it in a term's name. */
sealed interface Expression {
  Pattern PLAIN_NAME = Pattern.compile("(\\p{L}|\\.(?!\\d))[\\p{L}\\p{N}._]*");

  /** A name, in backticks if R would need them. */
  static String quote(String name) {
    return PLAIN_NAME.matcher(name).matches() ? name : "`" + name + "`";
  }

  record Name(String name) implements Expression {
    @Override
    public String toString() {
      return quote(name);
    }
  }

  record Constant(double value) implements Expression {
    /** R takes the shorter of the plain and the scientific form. */
    @Override
    public String toString() {
      BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
      int exponent = exact.precision() - exact.scale() - 1;
      String scientific =
          exact.scaleByPowerOfTen(-exponent).toPlainString()
              + String.format(Locale.ROOT, "e%+03d", exponent);
      return exact.toPlainString().length() <= scientific.length()
          ? exact.toPlainString()
          : scientific;
    }
  }

  record Text(String value) implements Expression {
    @Override
    public String toString() {
      return '"' + value + '"';
    }
  }

  record Group(Expression inner) implements Expression {
    @Override
    public String toString() {
      return "(" + inner + ")";
    }
  }

  record Negation(Expression operand) implements Expression {
    @Override
    public String toString() {
      return "-" + operand;
    }
  }

  record Binary(String operator, Expression left, Expression right) implements Expression {
    @Override
    public String toString() {
      return left + ("/^:".contains(operator) ? operator : " " + operator + " ") + right;
    }
  }

  /** An argument of a call. Its name may be empty. */
  record Argument(String name, Expression value) {
    @Override
    public String toString() {
      return name.isEmpty() ? value.toString() : quote(name) + " = " + value;
    }
  }

  record Call(String function, List<Argument> arguments) implements Expression {
    @Override
    public String toString() {
      return function + arguments.stream().map(Argument::toString).collect(joining(", ", "(", ")"));
    }
  }
}
