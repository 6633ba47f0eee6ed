package org.gramshare.shared.data;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * Some of a table's rows as a table of their own, whose factors have only the levels that they
 * hold.
 */
@Internal
public final class PresentLevels {
  private final Schema whole;
  private final Schema own;

  private PresentLevels(Schema whole, Schema own) {
    this.whole = whole;
    this.own = own;
  }

  /**
   * Takes those rows' moments in the whole table's slots.
   *
   * @throws GramshareException if a survival outcome's event is left with one level
   */
  public static PresentLevels of(Schema whole, Moments part) {
    return new PresentLevels(
        whole,
        new Schema(
            IntStream.range(0, whole.columns().size())
                .mapToObj(j -> present(whole.column(j), whole.firstSlot(j), part))
                .toList()));
  }

  private static Column present(Column column, int firstSlot, Moments part) {
    double[] shares =
        IntStream.range(0, column.width()).mapToDouble(j -> part.mean(firstSlot + j)).toArray();
    List<String> levels =
        IntStream.range(0, column.levels().size())
            .filter(
                level ->
                    (level == 0 ? 1 - Arrays.stream(shares).sum() : shares[level - 1])
                            * (double) part.n()
                        > 0.5)
            .mapToObj(column.levels()::get)
            .toList();
    return levels.equals(column.levels())
        ? column
        : new Column(
            column.name(),
            column.type(),
            levels,
            column.sign(),
            column.label(),
            column.unit(),
            null);
  }

  /** Their schema. */
  public Schema schema() {
    return own;
  }

  /** Their moments under it. */
  public Moments narrow(Moments part) {
    return part.select(
        IntStream.range(0, own.columns().size())
            .flatMap(
                j ->
                    own.column(j).isFactor()
                        ? own.column(j).levels().stream()
                            .skip(1)
                            .mapToInt(
                                level ->
                                    whole.firstSlot(j)
                                        + whole.column(j).levels().indexOf(level)
                                        - 1)
                        : IntStream.of(whole.firstSlot(j)))
            .toArray());
  }

  /**
   * Such rows under it.
   *
   * @throws GramshareException if one has another level
   */
  public Rows narrow(Rows rows) {
    return recoded(rows, own);
  }

  /** The same rows under the whole table's schema again. */
  public Rows widen(Rows rows) {
    return recoded(rows, whole);
  }

  private static Rows recoded(Rows rows, Schema target) {
    double[][] columns = new double[target.columns().size()][];
    for (int j = 0; j < columns.length; j++) {
      int[] places =
          rows.schema().column(j).levels().stream()
              .mapToInt(target.column(j).levels()::indexOf)
              .toArray();
      columns[j] =
          places.length == 0
              ? rows.column(j)
              : Arrays.stream(rows.column(j)).map(level -> places[(int) level]).toArray();
    }
    return Rows.wrap(target, columns);
  }
}
