package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_PREDICTION;
import static org.gramshare.shared.Reason.UNKNOWN_LEVEL;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.gramshare.shared.data.Derivation;

/** One person's values, as an analyst gives them for a prediction. */
record GivenValues(Map<String, ?> values, Catalogue catalogue) implements Derivation.Inputs {
  GivenValues {
    values.keySet().forEach(catalogue::column);
  }

  @Override
  public double number(String column) {
    Object value = value(column);
    try {
      return value instanceof Number number
          ? number.doubleValue()
          : new BigDecimal(value.toString()).doubleValue();
    } catch (NumberFormatException e) {
      throw BAD_PREDICTION
          .error("'" + column + "' is a number, and '" + value + "' is not.")
          .with("column", column)
          .because(e);
    }
  }

  @Override
  public String level(String column) {
    String level = value(column).toString();
    List<String> levels = catalogue.column(column).levels();
    if (!levels.contains(level)) {
      throw UNKNOWN_LEVEL
          .error(
              "'%s' has no level '%s'. Its levels are: %s."
                  .formatted(column, level, String.join(", ", levels)))
          .with("column", column)
          .with("level", level);
    }
    return level;
  }

  private Object value(String column) {
    Object value = values.get(column);
    if (value == null) {
      throw BAD_PREDICTION
          .error("A prediction needs a value for '" + column + "'.")
          .with("column", column);
    }
    return value;
  }
}
