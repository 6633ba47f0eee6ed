package org.gramshare.custodian.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;

/**
 * Picks the sample from a generator's draws: no rare copy, the real design's rank, and balanced.
 */
public final class Sampler {
  /** Spare rows are what balancing swaps in. Its time and memory grow with them. */
  private static final int MOST_SPARE_ROWS = 40_000;

  /** A generator that draws too few new rows in so many tries is copying, and is refused. */
  private static final int ATTEMPTS = 4;

  /**
   * Copies come mostly from the crowded groups, so removing over this share of the draws leaves
   * those groups short. The Gram matrix tells how to put that right, and is released anyway.
   */
  private static final double MANY_COPIES = 0.05;

  /** Draws with no rare copy, and whether many had to go. */
  private record Pool(Rows rows, boolean depleted) {}

  /** Rows of each level that are in the sample whatever else happens. */
  private static final int PER_LEVEL = 3;

  /** In standard errors. A sample that is nearer is not worth drawing again. */
  private static final double CLOSE = 0.1;

  private final Table table;
  private final Synthesiser generator;
  private final double fewestSharers;
  private final SplittableRandom random;

  /** Takes the number of people who must share a real row before a synthetic row may equal it. */
  public Sampler(
      Table table, Synthesiser generator, double fewestSharers, SplittableRandom random) {
    this.table = table;
    this.generator = generator;
    this.fewestSharers = fewestSharers;
    this.random = random;
  }

  /** Draws rows with no rare copy, and nothing more, for a trial of the generator. */
  public Rows trial(int size) {
    return pool(size, 0).rows();
  }

  /** Draws a sample that is balanced for no model. */
  public Rows sample(int size) {
    return choose(size, size / 10 + 100, Optional.empty());
  }

  /**
   * Draws a sample that is balanced on products of columns, and for the models if there are any.
   */
  public Rows balanced(int size, List<DeclaredModel> models) {

    List<DeclaredModel> aims = models.stream().filter(DeclaredModel::canBalance).toList();
    Rows best = choose(size, MOST_SPARE_ROWS, Optional.of(aims));
    double least = coxDistance(aims, best);
    for (int attempt = 1; attempt < ATTEMPTS && least > CLOSE; attempt++) {
      Rows other = choose(size, MOST_SPARE_ROWS, Optional.of(aims));
      double distance = coxDistance(aims, other);
      best = distance < least ? other : best;
      least = Math.min(least, distance);
    }
    return best;
  }

  /**
   * A few extreme rows in the pool can keep a Cox model from balancing, and another pool has
   * others.
   */
  private static double coxDistance(List<DeclaredModel> models, Rows sample) {
    return models.stream()
        .filter(model -> model.family().isCox())
        .mapToDouble(
            model ->
                model.compare(sample).stream()
                    .mapToDouble(DeclaredModel.Comparison::distance)
                    .max()
                    .orElse(Double.POSITIVE_INFINITY))
        .max()
        .orElse(0);
  }

  /**
   * Draws a sample of a table whose Gram matrix is not released. It is balanced for the models
   * alone, and no row is there to show a rare level.
   */
  public Rows withoutGram(int size, List<DeclaredModel> models) {
    Rows pool =
        pool(size, models.isEmpty() ? size / 10 + 100 : Math.min(4 * size, MOST_SPARE_ROWS)).rows();
    return models.isEmpty()
        ? shuffled(pool, IntStream.range(0, pool.count()).toArray(), size, random)
        : Balancer.choose(
            pool,
            models.get(0).regression().basis(),
            models.stream().map(DeclaredModel::balanceTarget).toList(),
            size,
            random);
  }

  /** So many of a pool's rows, chosen to have nearly these moments. */
  public static Rows matching(Rows pool, Moments moments, int size, SplittableRandom random) {
    int[] order = IntStream.range(0, pool.count()).toArray();
    new Balancer(pool, moments, List.of()).balance(order, 0, size, random);
    return shuffled(pool, order, size, random);
  }

  private Rows choose(int size, int mostSpare, Optional<List<DeclaredModel>> models) {
    Pool drawn = pool(size, Math.min(4 * size, mostSpare));
    if (drawn.depleted() && models.isEmpty()) {
      return balanced(size, List.of());
    }
    Rows pool = withEveryLevel(drawn.rows());
    int[] order = IntStream.range(0, pool.count()).toArray();
    int pinned = pinLevels(pool, order, size);
    pinned = repairRank(pool, order, pinned, size);
    if (drawn.depleted() && models.filter(all -> !all.isEmpty()).isPresent()) {
      // A model's features are a linearisation, which holds only near the real moments.
      new Balancer(pool, table.moments(), List.of()).balance(order, pinned, size, random);
    }
    if (models.isPresent()) {
      new Balancer(pool, table.moments(), models.get()).balance(order, pinned, size, random);
      repairRank(pool, order, pinned, size);
    }
    return shuffled(pool, order, size, random);
  }

  /** A row's place must not tell whether it was pinned or swapped in. */
  static Rows shuffled(Rows pool, int[] order, int size, SplittableRandom random) {
    int[] chosen = Arrays.copyOf(order, size);
    for (int i = size - 1; i > 0; i--) {
      swap(chosen, i, random.nextInt(i + 1));
    }
    return pool.select(chosen);
  }

  /** If nearly every draw is a copy, the copies stay, and the policy refuses the sample. */
  private Pool pool(int size, int spare) {
    List<Rows> parts = new ArrayList<>();
    int count = 0;
    for (int attempt = 0; attempt < ATTEMPTS && count < size + spare / 2; attempt++) {
      parts.add(Copies.without(generator.draw(size + spare, random), table, fewestSharers));
      count += parts.get(attempt).count();
    }
    if (count < size) {
      return new Pool(generator.draw(size, random), false);
    }
    Rows pool = parts.size() == 1 ? parts.get(0) : Rows.concatenate(parts);
    return new Pool(
        count <= size + spare ? pool : pool.slice(0, size + spare),
        count < (1 - MANY_COPIES) * parts.size() * (size + spare));
  }

  private Rows withEveryLevel(Rows pool) {
    List<Rows> steered = new ArrayList<>();
    forEachLevel(
        (column, level) -> {
          if (rowsWith(pool, column, level).limit(PER_LEVEL).count() < PER_LEVEL) {
            steered.add(generator.drawWith(column, level, 4 * PER_LEVEL, random));
          }
        });
    return steered.isEmpty()
        ? pool
        : Rows.concatenate(
            List.of(pool, Copies.without(Rows.concatenate(steered), table, fewestSharers)));
  }

  /** Moves the first few rows of each level to the front. Most are in the sample already. */
  private int pinLevels(Rows pool, int[] order, int size) {
    Set<Integer> rows = new TreeSet<>();
    forEachLevel(
        (column, level) -> rowsWith(pool, column, level).limit(PER_LEVEL).forEach(rows::add));
    int pinned = 0;
    for (int row : rows) {
      if (pinned < size / 2) {
        swap(order, pinned++, row);
      }
    }
    return pinned;
  }

  /**
   * While a slot follows from others in the sample alone, brings in the spare row that best breaks
   * that.
   */
  private int repairRank(Rows pool, int[] order, int pinned, int size) {
    Basis basis = Basis.ofAll(table.moments());
    for (int attempt = 0;
        attempt < basis.size() && pinned < size && size < order.length;
        attempt++) {
      Optional<Combination> flat =
          basis.lacking(pool.select(Arrays.copyOf(order, size))).map(Basis.Lack::constantInSample);
      if (flat.isEmpty()) {
        break;
      }
      double[] values = flat.get().values(pool);
      double usual = values[order[0]];
      int best =
          IntStream.range(size, order.length)
              .boxed()
              .max(Comparator.comparingDouble(place -> Math.abs(values[order[place]] - usual)))
              .orElseThrow();
      if (Math.pow(values[order[best]] - usual, 2)
          < 1e-6 * flat.get().covariance(flat.get(), table.moments())) {
        break;
      }
      swap(order, pinned++, best);
    }
    return pinned;
  }

  private void forEachLevel(BiConsumer<Integer, Integer> action) {
    Schema schema = table.schema();
    for (int column = 0; column < schema.columns().size(); column++) {
      List<Combination> levels = Combination.indicators(schema, column);
      for (int level = 0;
          level < levels.size() && schema.column(column).derivation() == null;
          level++) {
        if (levels.get(level).mean(table.moments()) * (double) table.moments().n() > 0.5) {
          action.accept(column, level);
        }
      }
    }
  }

  private static IntStream rowsWith(Rows pool, int column, int level) {
    return IntStream.range(0, pool.count()).filter(i -> pool.value(i, column) == level);
  }

  private static void swap(int[] order, int a, int b) {
    int first = order[a];
    order[a] = order[b];
    order[b] = first;
  }
}
