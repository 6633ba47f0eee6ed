package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.smoothing.Smoothing;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * Sequential CART: each column is drawn from the donors in its leaf of a tree on the columns before
 * it. Trees are grown in parallel.
 */
public final class Cart implements Synthesiser {
  /** The fewest rows in a leaf. */
  public static final int LEAF_ROWS = 10;

  /** Rows drawn from one random stream. It is fixed, so that threads cannot change the sample. */
  private static final int ROWS_AT_ONCE = 4096;

  private final Schema schema;
  private final List<Table.Fill> fills;

  /** The measured columns, in the order of drawing. */
  private final List<Integer> sequence;

  private final List<RankedColumn> columns;
  private final List<Tree> trees;

  /** For each step that draws a number, what its donors pass on. */
  private final List<Optional<Smoothing>> smoothings;

  /**
   * The leaf size to try first. Small leaves follow the real rows so closely that nearness to the
   * sample hints at who they are, and most of all in a small table. Balancing gives back the shape
   * that larger ones lose.
   */
  public static int leafRows(long n, boolean balanced) {
    return !balanced || n >= 10_000 ? LEAF_ROWS : n >= 5_000 ? 2 * LEAF_ROWS : 4 * LEAF_ROWS;
  }

  /**
   * Learns. The outcomes are drawn last, and a filled number after its flag. Leaves above the
   * smallest size are there to hide people better, so their numbers stray further too.
   */
  public Cart(Rows training, Set<Integer> outcomes, List<Table.Fill> fills, int leafRows) {
    this.schema = training.schema();
    this.fills = fills;
    this.sequence =
        IntStream.range(0, schema.columns().size())
            .filter(j -> schema.column(j).derivation() == null)
            .boxed()
            .sorted(
                Comparator.comparingInt(
                    j ->
                        fills.stream().anyMatch(fill -> fill.flag() == j)
                            ? 0
                            : outcomes.contains(j) ? 2 : 1))
            .toList();
    this.columns =
        sequence.parallelStream()
            .map(j -> new RankedColumn(schema.column(j), training.column(j)))
            .toList();
    this.trees =
        IntStream.range(0, sequence.size())
            .parallel()
            .mapToObj(
                step ->
                    new Tree(
                        columns.subList(0, step),
                        columns.get(step),
                        donors(training, sequence.get(step)),
                        leafRows))
            .toList();
    this.smoothings =
        IntStream.range(0, sequence.size())
            .parallel()
            .mapToObj(step -> smoothing(training, step, leafRows > LEAF_ROWS))
            .toList();
  }

  private Optional<Smoothing> smoothing(Rows training, int step, boolean wide) {
    RankedColumn column = columns.get(step);
    if (!Smoothing.applies(column.column())) {
      return Optional.empty();
    }
    Smoothing smoothing =
        new Smoothing(column.column(), column.values(), donors(training, sequence.get(step)));
    if (wide) {
      trees.get(step).leaves().forEach(smoothing::widen);
    }
    return Optional.of(smoothing);
  }

  private int[] donors(Rows training, int column) {
    Optional<Table.Fill> fill = fillOf(column);
    int[] observed =
        IntStream.range(0, training.count())
            .filter(i -> fill.isEmpty() || training.value(i, fill.get().flag()) == 0)
            .toArray();
    return observed.length > 0 ? observed : IntStream.range(0, training.count()).toArray();
  }

  private Optional<Table.Fill> fillOf(int column) {
    return fills.stream().filter(fill -> fill.column() == column).findFirst();
  }

  @Override
  public Rows draw(int count, SplittableRandom random) {
    return drawWith(-1, 0, count, random);
  }

  @Override
  public Rows drawWith(int column, int level, int count, SplittableRandom random) {
    double[][] drawn = new double[sequence.size()][count];
    int parts = (count + ROWS_AT_ONCE - 1) / ROWS_AT_ONCE;
    List<SplittableRandom> randoms = Stream.generate(random::split).limit(parts).toList();
    IntStream.range(0, parts)
        .parallel()
        .forEach(
            part -> {
              int from = part * ROWS_AT_ONCE;
              int to = Math.min(count, from + ROWS_AT_ONCE);
              for (int step = 0; step < drawn.length; step++) {
                if (sequence.get(step) == column) {
                  Arrays.fill(drawn[step], from, to, level);
                } else {
                  drawColumn(step, drawn, from, to, randoms.get(part));
                }
              }
            });
    double[][] measured = new double[schema.columns().size()][];
    for (int step = 0; step < drawn.length; step++) {
      measured[sequence.get(step)] = drawn[step];
    }
    return Rows.deriving(schema, measured);
  }

  private void drawColumn(int step, double[][] drawn, int from, int to, SplittableRandom random) {
    Tree.Placing placing = trees.get(step).place(drawn, from, to);
    double[] values = columns.get(step).values();
    Optional<Smoothing> smoothing = smoothings.get(step);
    for (int i = from; i < to; i++) {
      int donor = placing.donor(i, random);
      drawn[step][i] =
          smoothing.isPresent() ? smoothing.get().donate(donor, random) : values[donor];
    }
    fillOf(sequence.get(step))
        .ifPresent(
            fill -> {
              double[] flags = drawn[sequence.indexOf(fill.flag())];
              IntStream.range(from, to)
                  .filter(i -> flags[i] == 1)
                  .forEach(i -> drawn[step][i] = fill.value());
            });
  }
}
