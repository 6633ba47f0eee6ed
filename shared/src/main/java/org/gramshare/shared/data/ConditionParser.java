package org.gramshare.shared.data;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.gramshare.shared.data.Condition.Answer;
import org.gramshare.shared.data.Condition.Mention;
import org.gramshare.shared.data.Condition.Row;
import org.gramshare.shared.data.Condition.Use;
import org.gramshare.shared.data.ConditionTokens.Category;
import org.gramshare.shared.data.ConditionTokens.Token;

/**
 * Reads a {@link Condition} with R's precedence: comparisons, then {@code !}, {@code &} and {@code
 * |}.
 */
final class ConditionParser {
  private static final int MAX_DEPTH = 20;
  private static final Pattern DATE =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d)?)?");

  private interface Test extends Function<Row, Answer> {}

  private enum Relation {
    EQUAL("=="),
    UNEQUAL("!="),
    BELOW("<"),
    AT_MOST("<="),
    ABOVE(">"),
    AT_LEAST(">=");

    final String sign;

    Relation(String sign) {
      this.sign = sign;
    }

    boolean orders() {
      return this != EQUAL && this != UNEQUAL;
    }

    Answer of(int order) {
      return Answer.of(
          switch (this) {
            case EQUAL -> order == 0;
            case UNEQUAL -> order != 0;
            case BELOW -> order < 0;
            case AT_MOST -> order <= 0;
            case ABOVE -> order > 0;
            case AT_LEAST -> order >= 0;
          });
    }

    Answer of(Optional<Boolean> same) {
      return same.map(equal -> of(equal ? 0 : 1)).orElse(Answer.UNKNOWN);
    }

    Relation mirrored() {
      return switch (this) {
        case EQUAL, UNEQUAL -> this;
        case BELOW -> ABOVE;
        case AT_MOST -> AT_LEAST;
        case ABOVE -> BELOW;
        case AT_LEAST -> AT_MOST;
      };
    }
  }

  private final String text;
  private final ConditionTokens tokens;
  private final List<Mention> mentions = new ArrayList<>();

  ConditionParser(String text) {
    this.text = text.strip();
    this.tokens = new ConditionTokens(this.text);
  }

  Condition condition() {
    Test test = either(0);
    if (tokens.peek().category() != Category.END) {
      throw tokens.error(
          tokens.peek().at(),
          "'%s' is not expected. Join comparisons with & or |, as in 'age >= 18 & age < 65'"
              .formatted(tokens.peek().text()));
    }
    return new Condition(text, test, mentions);
  }

  private Test either(int depth) {
    return joined("|", Answer.YES, () -> joined("&", Answer.NO, () -> single(depth)));
  }

  private Test joined(String sign, Answer decisive, Supplier<Test> part) {
    List<Test> parts = new ArrayList<>();
    do {
      parts.add(part.get());
    } while (tokens.takes(sign));
    return untilOneIs(decisive, parts);
  }

  private static Test untilOneIs(Answer decisive, List<Test> parts) {
    return row -> {
      Answer answer = decisive.negated();
      for (Test part : parts) {
        Answer next = part.apply(row);
        if (next == decisive) {
          return decisive;
        }
        answer = next == Answer.UNKNOWN ? next : answer;
      }
      return answer;
    };
  }

  private Test single(int depth) {
    if (depth > MAX_DEPTH) {
      throw tokens.error(tokens.peek().at(), "it is nested more than " + MAX_DEPTH + " deep");
    }
    if (tokens.takes("!")) {
      Test denied = single(depth + 1);
      return row -> denied.apply(row).negated();
    }
    if (tokens.takes("(")) {
      Test inner = either(depth + 1);
      tokens.expect(")");
      return inner;
    }
    if (tokens.takesCall("is.na")) {
      String column = mention(operand(), Use.PRESENCE, Optional.empty());
      tokens.expect(")");
      return row -> Answer.of(row.isMissing(column));
    }
    Token left = operand();
    if (tokens.takes("%in%")) {
      return among(left);
    }
    for (Relation relation : Relation.values()) {
      if (tokens.takes(relation.sign)) {
        Token right = operand();
        return isColumn(left)
            ? comparison(left, relation, right)
            : comparison(right, relation.mirrored(), left);
      }
    }
    String column = mention(left, Use.YES_OR_NO, Optional.empty());
    return row -> Relation.EQUAL.of(row.truth(column));
  }

  /** As in R, a missing value is in no list, so the answer is never unknown. */
  private Test among(Token column) {
    boolean list = tokens.takesCall("c");
    List<Test> members = new ArrayList<>();
    do {
      Token member = operand();
      if (isColumn(member)) {
        throw tokens.error(member.at(), "%in% takes a list such as c(\"a\", \"b\") or c(1, 2)");
      }
      members.add(comparison(column, Relation.EQUAL, member));
    } while (list && tokens.takes(","));
    if (list) {
      tokens.expect(")");
    }
    Test any = untilOneIs(Answer.YES, members);
    return row -> Answer.of(any.apply(row) == Answer.YES);
  }

  private Token operand() {
    boolean wrapped = tokens.takesCall("as.Date");
    Token token = tokens.take();
    if (wrapped) {
      tokens.expect(")");
    }
    if (token.category() == Category.SIGN || token.category() == Category.END) {
      throw tokens.error(token.at(), "a column or a value is missing");
    }
    if (token.category() == Category.WORD && token.text().equals("NA")) {
      throw tokens.error(token.at(), "nothing equals NA. Use is.na(column)");
    }
    if (token.category() == Category.WORD && tokens.takes("(")) {
      throw tokens.error(
          token.at(), token.text() + "() cannot be used here. There are is.na() and %in% c()");
    }
    return token;
  }

  private static boolean isTruth(Token token) {
    return token.category() == Category.WORD && List.of("TRUE", "FALSE").contains(token.text());
  }

  private static boolean isColumn(Token token) {
    return token.category() == Category.NAME
        || (token.category() == Category.WORD && !isTruth(token));
  }

  private String mention(Token column, Use use, Optional<String> value) {
    if (!isColumn(column)) {
      throw tokens.error(
          column.at(), "a column's name is needed, without quotes or in `backticks`");
    }
    mentions.add(new Mention(column.text(), use, value));
    return column.text();
  }

  private Test comparison(Token left, Relation relation, Token right) {
    if (isColumn(right)) {
      String column = mention(left, Use.BESIDE_COLUMN, Optional.empty());
      String other = mention(right, Use.BESIDE_COLUMN, Optional.empty());
      return row -> {
        OptionalInt order = row.compare(column, other, relation.orders());
        return order.isPresent() ? relation.of(order.getAsInt()) : Answer.UNKNOWN;
      };
    }
    if (right.category() == Category.NUMBER) {
      return withNumber(left, relation, right);
    }
    if (DATE.matcher(right.text()).matches()) {
      return withDate(mention(left, Use.DATE, Optional.empty()), relation, right);
    }
    if (relation.orders()) {
      throw tokens.error(
          right.at(),
          "%s needs a number without quotes, or a date such as \"2020-01-31\". For levels, use %%in%%"
              .formatted(relation.sign));
    }
    if (isTruth(right)) {
      String column = mention(left, Use.YES_OR_NO, Optional.empty());
      Boolean wanted = right.text().equals("TRUE");
      return row -> relation.of(row.truth(column).map(wanted::equals));
    }
    String column = mention(left, Use.LEVEL, Optional.of(right.text()));
    return row -> relation.of(row.hasLevel(column, right.text()));
  }

  private Test withNumber(Token left, Relation relation, Token right) {
    double bound = Double.parseDouble(right.text());
    if (!Double.isFinite(bound)) {
      throw tokens.error(right.at(), "the number is too large");
    }
    String column =
        mention(
            left,
            Use.NUMBER,
            relation.orders() ? Optional.empty() : Optional.of(Levels.plain(bound)));
    return row -> {
      double value = row.number(column);
      return Double.isNaN(value)
          ? Answer.UNKNOWN
          : relation.of(value < bound ? -1 : value > bound ? 1 : 0);
    };
  }

  /** A day stands for all of it, so that {@code <= "2020-12-31"} keeps that afternoon. */
  private Test withDate(String column, Relation relation, Token date) {
    Function<LocalDateTime, Integer> order;
    try {
      if (date.text().contains(":")) {
        LocalDateTime bound = LocalDateTime.parse(date.text().replace(' ', 'T'));
        order = moment -> moment.compareTo(bound);
      } else {
        LocalDate bound = LocalDate.parse(date.text());
        order = moment -> moment.toLocalDate().compareTo(bound);
      }
    } catch (DateTimeParseException e) {
      throw tokens
          .error(date.at(), "there is no such date. Write the year, the month and then the day")
          .because(e);
    }
    return row -> row.moment(column).map(order).map(relation::of).orElse(Answer.UNKNOWN);
  }
}
