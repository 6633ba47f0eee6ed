package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_CONTRAST;
import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.BAD_PREDICTION;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Expression.Binary;
import org.gramshare.shared.GramshareException;

/** A model formula, parsed but not yet matched to any release. Immutable. */
public final class Formula {
  private final String text;
  private final Expression outcome;
  private final Expression predictors;
  private final Set<String> constant;

  private Formula(String text, Expression outcome, Expression predictors, Set<String> constant) {
    this.constant = constant;
    this.text = text;
    this.outcome = outcome;
    this.predictors = predictors;
  }

  /**
   * Parses {@code outcome ~ terms}.
   *
   * @throws GramshareException if the text is not a formula, or is over a limit
   */
  public static Formula parse(String text) {
    if (text.contains("~")
        && !text.strip().startsWith("~")
        && Parser.parse(text) instanceof Binary sides
        && sides.operator().equals("~")) {
      return new Formula(
          text.strip().replaceAll("\\s+", " "), sides.left(), sides.right(), Set.of());
    }
    throw BAD_FORMULA.error(
        "'%.200s' is not a formula. Write the outcome, '~' and the terms, as in 'y ~ a + b'."
            .formatted(text));
  }

  /**
   * The formula whose outcome is 1 for those who meet a condition, such as {@code sex == "F"}.
   *
   * @throws GramshareException if the text is not one comparison
   */
  public static Formula ofCondition(String text) {
    Expression condition =
        Parser.parse(
            text.contains("=") && !text.matches(".*[=!<>]=.*") && !text.contains("%in%")
                ? text.replaceFirst("=", "==")
                : text);
    if (!(condition instanceof Binary comparison)
        || !Variables.COMPARISONS.contains(comparison.operator())) {
      throw BAD_FORMULA.error(
          "A subset is one comparison of the column that the release is 'by', such as sex == \"F\" or stage %%in%% c(\"I\", \"II\"), and '%.200s' is not."
              .formatted(text));
    }
    return new Formula(condition.toString(), condition, new Expression.Constant(1), Set.of());
  }

  /** The same without the terms of some columns, which are the same for everyone. */
  public Formula without(Set<String> columns) {
    return new Formula(text, outcome, predictors, Set.copyOf(columns));
  }

  /** The columns that it was told are the same for everyone, and that a variable reads. */
  Stream<String> constantIn(Expression variable) {
    Set<String> names = new LinkedHashSet<>();
    collect(variable, names);
    return names.stream().filter(constant::contains);
  }

  /**
   * The weight of each coefficient in a sum such as {@code stageIII - stageII} or {@code 10 * age}.
   *
   * @throws GramshareException if the text is not such a sum
   */
  public static Map<String, Double> parseContrast(String text) {
    return Polynomial.evaluate(
            Parser.parse(text),
            leaf ->
                Polynomial.of(
                    Atom.number(
                        leaf instanceof Expression.Name name ? name.name() : leaf.toString())))
        .linearWeights()
        .orElseThrow(
            () ->
                BAD_CONTRAST.error(
                    "The contrast '"
                        + text
                        + "' must be a weighted sum of coefficients, such as 'stageIII - stageII'."));
  }

  /**
   * The values in a text such as {@code age=60,sex=male}. A comma starts a new value only before a
   * name and '=', so that a level may hold one.
   *
   * @throws GramshareException if a value has no name, or a name has two
   */
  public static Map<String, String> parseValues(String text) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String pair : text.split(",(?=[^,=]+=)", -1)) {
      int equals = pair.indexOf('=');
      if (equals < 1
          || values.put(pair.substring(0, equals).strip(), pair.substring(equals + 1).strip())
              != null) {
        throw BAD_PREDICTION.error(
            "Write a prediction's values once each, as 'age=60,sex=male', not '" + text + "'.");
      }
    }
    return values;
  }

  /** A column's name as a formula must spell it. */
  public static String quote(String name) {
    return Expression.quote(name);
  }

  /** The names that it mentions, '.' among them, the outcome's first. */
  public List<String> names() {
    Set<String> names = new LinkedHashSet<>();
    collect(outcome, names);
    collect(predictors, names);
    return List.copyOf(names);
  }

  private static void collect(Expression expression, Set<String> names) {
    if (expression instanceof Expression.Name name) {
      names.add(name.name());
    } else if (expression instanceof Expression.Group group) {
      collect(group.inner(), names);
    } else if (expression instanceof Expression.Negation negation) {
      collect(negation.operand(), names);
    } else if (expression instanceof Expression.Call call) {
      call.arguments().forEach(argument -> collect(argument.value(), names));
    } else if (expression instanceof Binary binary) {
      collect(binary.left(), names);
      collect(binary.right(), names);
    }
  }

  /** As R prints it, which is the same however it was spaced or quoted. */
  public String canonical() {
    return outcome + " ~ " + predictors;
  }

  /** The left side, or of a survival outcome, its event. */
  Expression outcome() {
    return survival().map(Survival::event).orElse(outcome);
  }

  /** Whether the left side is {@code Surv(time, event)}. */
  public boolean isSurvival() {
    return survival().isPresent();
  }

  Optional<Survival> survival() {
    return Survival.of(outcome);
  }

  /** The outcome's column, if the left side is just that, or that in {@code factor()}. */
  Optional<String> plainOutcome() {
    Expression inner =
        outcome() instanceof Expression.Call call
                && List.of("factor", "as.factor").contains(call.function())
                && call.arguments().size() == 1
            ? call.arguments().get(0).value()
            : outcome();
    return inner instanceof Expression.Name name ? Optional.of(name.name()) : Optional.empty();
  }

  Expression predictors() {
    return predictors;
  }

  @Override
  public String toString() {
    return text;
  }
}
