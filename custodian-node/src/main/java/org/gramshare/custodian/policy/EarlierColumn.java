package org.gramshare.custodian.policy;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;

/**
 * A derived column of an earlier release, which can be computed again on the proposed rows.
 *
 * @param inputs the matches of the columns that it was derived from
 */
record EarlierColumn(Column column, List<Match> inputs) implements WidenedTable.Added {
  @Override
  public double[] values(Rows rows) {
    Map<String, IntToDoubleFunction> numbers = new HashMap<>();
    Map<String, IntFunction<String>> levels = new HashMap<>();
    for (Match input : inputs) {
      double[] values = rows.column(rows.schema().indexOf(input.now().name()));
      Conversion back = input.conversion().into(Conversion.NONE);
      List<String> oldLevels =
          input.now().levels().stream().map(level -> earlierLevel(input, level)).toList();
      numbers.put(input.then().name(), row -> back.apply(values[row]));
      levels.put(input.then().name(), row -> oldLevels.get((int) values[row]));
    }
    Derivation derivation = requireNonNull(column.derivation());
    return IntStream.range(0, rows.count())
        .mapToDouble(row -> derivation.evaluate(new EarlierRow(numbers, levels, row)))
        .toArray();
  }

  /** Empty if the earlier release split it, or did not have it. */
  private static String earlierLevel(Match input, String level) {
    return input.groups().stream()
        .filter(group -> group.now().contains(level) && group.then().size() == 1)
        .map(group -> group.then().get(0))
        .findFirst()
        .orElse("");
  }

  /** A proposed row in the earlier release's names, levels and units. */
  private record EarlierRow(
      Map<String, IntToDoubleFunction> numbers, Map<String, IntFunction<String>> levels, int row)
      implements Derivation.Inputs {
    @Override
    public double number(String column) {
      return requireNonNull(numbers.get(column)).applyAsDouble(row);
    }

    @Override
    public String level(String column) {
      return requireNonNull(levels.get(column)).apply(row);
    }
  }
}
