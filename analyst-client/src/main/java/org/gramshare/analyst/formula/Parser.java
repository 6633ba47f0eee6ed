package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.FORMULA_TOO_LARGE;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/**
 * Parses the part of R's syntax that formulas use, with R's precedence, in bounded time and depth.
 */
final class Parser {
  /** Room for the most columns that a release can have, at 50 characters each. */
  private static final int MOST_CHARACTERS = 50_000;

  /** Room for those columns with a '+' between them, and a little more. */
  private static final int MOST_TOKENS = 2_100;

  /** Far deeper than anyone writes, and far from overflowing the stack. */
  private static final int DEEPEST = 40;

  /** A package before a name, as in splines::ns, is passed over. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<number>(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?)L?|(?:\\w++::)?+(?<name>[\\p{L}._][\\p{L}\\p{N}._]*+)|`(?<quoted>[^`]++)`"
              + "|\"(?<double>[^\"]*+)\"|'(?<single>[^']*+)'|(?<symbol>%in%|[=!<>]=|[-+*/^:~(),=<>|&])");

  private static final Map<String, Integer> PRECEDENCE =
      Map.ofEntries(
          Map.entry("~", 1),
          Map.entry("|", 2),
          Map.entry("&", 3),
          Map.entry("==", 4),
          Map.entry("!=", 4),
          Map.entry("<", 4),
          Map.entry(">", 4),
          Map.entry("<=", 4),
          Map.entry(">=", 4),
          Map.entry("+", 5),
          Map.entry("-", 5),
          Map.entry("*", 6),
          Map.entry("/", 6),
          Map.entry("%in%", 7),
          Map.entry(":", 8),
          Map.entry("^", 10));

  /** As in R, a sign binds less tightly than '^', and more than ':'. */
  private static final int NEGATION = 9;

  /** A symbol, or an operand with an empty symbol. */
  private record Token(String symbol, @Nullable Expression operand, int position) {}

  private final String text;
  private final List<Token> tokens = new ArrayList<>();
  private int next;

  private Parser(String text) {
    this.text = text;
  }

  static Expression parse(String text) {
    if (text.length() > MOST_CHARACTERS) {
      throw FORMULA_TOO_LARGE.error(
          "The formula is over the limit of %,d characters. Use '.' for all columns."
              .formatted(MOST_CHARACTERS));
    }
    Parser parser = new Parser(text);
    parser.split();
    Expression expression = parser.expression(0, 0);
    if (parser.next < parser.tokens.size() - 1) {
      throw parser.unexpected(parser.peek().position());
    }
    return expression;
  }

  private void split() {
    Matcher token = TOKEN.matcher(text);
    int at = 0;
    while (at < text.length()) {
      if (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at))) {
        at++;
      } else if (tokens.size() == MOST_TOKENS) {
        throw FORMULA_TOO_LARGE.error(
            "The formula has over %,d parts. Use '.' for all columns.".formatted(MOST_TOKENS));
      } else if (token.region(at, text.length()).lookingAt()) {
        tokens.add(new Token(Objects.toString(token.group("symbol"), ""), operand(token), at));
        at = token.end();
      } else {
        throw unexpected(at);
      }
    }
    tokens.add(new Token("end", null, at));
  }

  private @Nullable Expression operand(Matcher token) {
    if (token.group("number") != null) {
      double value = Double.parseDouble(token.group("number"));
      if (!Double.isFinite(value)) {
        throw unexpected(token.start());
      }
      return new Expression.Constant(value);
    }
    String name = token.group("name") != null ? token.group("name") : token.group("quoted");
    String quoted = token.group("double") != null ? token.group("double") : token.group("single");
    return name != null
        ? new Expression.Name(name)
        : quoted != null ? new Expression.Text(quoted) : null;
  }

  private Expression expression(int lowest, int depth) {
    if (depth > DEEPEST) {
      throw FORMULA_TOO_LARGE.error(
          "The formula is nested more than " + DEEPEST + " deep. Simplify it.");
    }
    Expression left = primary(depth);
    while (PRECEDENCE.getOrDefault(peek().symbol(), 0) > lowest) {
      String operator = tokens.get(next++).symbol();
      int precedence = PRECEDENCE.getOrDefault(operator, 0);
      left =
          new Expression.Binary(
              operator,
              left,
              expression(operator.equals("^") ? precedence - 1 : precedence, depth + 1));
    }
    return left;
  }

  private Expression primary(int depth) {
    if (accept("-")) {
      return new Expression.Negation(expression(NEGATION, depth + 1));
    }
    if (accept("+")) {
      return expression(NEGATION, depth + 1);
    }
    if (accept("(")) {
      Expression inner = expression(0, depth + 1);
      expect(")");
      return new Expression.Group(inner);
    }
    Expression operand = peek().operand();
    if (operand == null) {
      throw unexpected(peek().position());
    }
    next++;
    return operand instanceof Expression.Name function && accept("(")
        ? call(function.name(), depth)
        : operand;
  }

  private Expression call(String function, int depth) {
    List<Expression.Argument> arguments = new ArrayList<>();
    do {
      Expression value = expression(0, depth + 1);
      String name =
          value instanceof Expression.Name key
              ? key.name()
              : value instanceof Expression.Text key ? key.value() : "";
      arguments.add(
          !name.isEmpty() && accept("=")
              ? new Expression.Argument(name, expression(0, depth + 1))
              : new Expression.Argument("", value));
    } while (accept(","));
    expect(")");
    return new Expression.Call(function, List.copyOf(arguments));
  }

  private Token peek() {
    return tokens.get(next);
  }

  private boolean accept(String symbol) {
    boolean found = peek().symbol().equals(symbol);
    next += found ? 1 : 0;
    return found;
  }

  private void expect(String symbol) {
    if (!accept(symbol)) {
      throw unexpected(peek().position());
    }
  }

  private GramshareException unexpected(int position) {
    String problem =
        position >= text.length()
            ? "ends too soon"
            : "cannot be read from '%.20s' (character %d)"
                .formatted(text.substring(position), position + 1);
    return BAD_FORMULA.error(
        "'%.200s' %s. Write it as in R, such as %s, with backticks around odd names."
            .formatted(text, problem, text.contains("**") ? "'I(a^2)'" : "'y ~ a + b'"));
  }
}
