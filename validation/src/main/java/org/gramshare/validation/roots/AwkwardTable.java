package org.gramshare.validation.roots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.text.Csv;
import org.hipparchus.random.RandomDataGenerator;

/**
 * A simulated table with rare levels of strong effect, skewed columns and often a rare outcome. The
 * outcome is the last column, y. The design has full rank, and the outcome varies. No level has
 * just one row, because that has no robust standard error.
 */
record AwkwardTable(Family family, Rows rows) {
  /** Every family with each of its links, and every link with the two families that take any. */
  static final List<Family> FAMILIES =
      List.of(
          Family.binomial(),
          Family.binomial().withLink(Link.PROBIT),
          Family.binomial().withLink(Link.CAUCHIT),
          Family.binomial().withLink(Link.CLOGLOG),
          Family.binomial().withLink(Link.LOG),
          Family.poisson(),
          Family.quasiPoisson(),
          Family.gamma(),
          Family.gamma().withLink(Link.LOG),
          Family.exponential(),
          Family.exponential().withLink(Link.LOG),
          Family.gaussian(),
          Family.gaussian().withLink(Link.LOG),
          Family.meanOnly(Link.LOGIT),
          Family.meanOnly(Link.INVERSE),
          Family.meanOnly(Link.ARCTAN));

  /** Logistic regression is what most analysts fit, so it has five tables in twenty. */
  private static final int CYCLE = FAMILIES.size() + 4;

  /** The table of this number. It depends on nothing but the number and the seed. */
  static AwkwardTable draw(long seed, int number) {
    Family family = FAMILIES.get(number % CYCLE < FAMILIES.size() ? number % CYCLE : 0);
    RandomDataGenerator random = new RandomDataGenerator(seed * 1_000_003 + number);
    while (true) {
      Rows rows = rows(family, random);
      Moments moments = Moments.of(rows);
      int outcome = moments.width() - 1;
      if (new Basis(moments, IntStream.range(0, outcome).toArray()).size() == outcome + 1
          && moments.covariance(outcome, outcome) > 0
          && IntStream.range(0, rows.schema().columns().size() - 1)
              .boxed()
              .flatMap(j -> Combination.indicators(rows.schema(), j).stream())
              .allMatch(level -> level.count(moments) > 1)) {
        return new AwkwardTable(family, rows);
      }
    }
  }

  private static Rows rows(Family family, RandomDataGenerator random) {
    int count = (int) Math.exp(random.nextUniform(Math.log(40), Math.log(2_000)));
    List<Column> columns = new ArrayList<>();
    List<double[]> values = new ArrayList<>();
    double[] risk = new double[count];
    for (int j = random.nextInt(1, 3); j > 0; j--) {
      double[] number = DoubleStream.generate(number(random)).limit(count).toArray();
      columns.add(Column.describing("x" + columns.size(), number));
      values.add(number);
      Kernels.addScaled(risk, random.nextNormal(0, random.nextInt(8) == 0 ? 8 : 1), scaled(number));
    }
    for (int j = random.nextInt(1, 3); j > 0; j--) {
      List<String> levels = List.of("a", "b", "c", "d", "e").subList(0, random.nextInt(2, 5));
      double[] codes = levels(count, levels.size(), random);
      double[] effects = DoubleStream.generate(() -> random.nextNormal(0, 1.5)).limit(5).toArray();
      columns.add(Column.factor("f" + columns.size(), levels));
      values.add(codes);
      Arrays.setAll(risk, i -> risk[i] + effects[(int) codes[i]]);
    }
    Kernels.shift(risk, random.nextUniform(-4, 1) - Kernels.mean(risk));
    double[] outcome = Arrays.stream(risk).map(eta -> outcome(family, eta, random)).toArray();
    columns.add(Column.describing("y", outcome));
    values.add(outcome);
    return Rows.of(new Schema(columns), values.toArray(double[][]::new));
  }

  /** A calendar year, a laboratory value, a cost, a dose that is mostly zero, or a short score. */
  private static DoubleSupplier number(RandomDataGenerator random) {
    double skew = random.nextUniform(0.5, 2);
    return switch (random.nextInt(5)) {
      case 0 -> () -> Math.rint(random.nextNormal(2010, 6));
      case 1 -> () -> Math.exp(random.nextNormal(0, skew));
      case 2 -> () -> Math.rint(5_000 / Math.pow(1 - random.nextDouble(), skew / 2));
      case 3 -> () -> random.nextInt(10) == 0 ? random.nextExponential(0.01) : 0;
      default -> () -> random.nextPoisson(skew);
    };
  }

  /** One level, which may be the reference, has from 0.5% to 8% of the rows. */
  private static double[] levels(int count, int levels, RandomDataGenerator random) {
    int rare = random.nextInt(levels);
    double share = Math.max(3.0 / count, random.nextUniform(0.005, 0.08));
    return DoubleStream.generate(
            () ->
                random.nextDouble() < share
                    ? rare
                    : (rare + 1 + random.nextInt(levels - 1)) % levels)
        .limit(count)
        .toArray();
  }

  private static double[] scaled(double[] values) {
    double[] scaled = values.clone();
    Kernels.shift(scaled, -Kernels.mean(values));
    double squares = Kernels.dot(scaled, scaled);
    Kernels.scale(scaled, squares > 0 ? Math.sqrt(values.length / squares) : 0);
    return scaled;
  }

  /** The risk is not on the link's scale, so most models are wrong too. Means span e^±6 at most. */
  private static double outcome(Family family, double risk, RandomDataGenerator random) {
    double mean = Math.exp(Math.max(-6, Math.min(6, risk)));
    double chance = Link.LOGIT.mean(risk);
    return switch (family.distribution()) {
      case BINOMIAL -> random.nextDouble() < chance ? 1 : 0;
      case POISSON -> random.nextPoisson(mean);
      case QUASIPOISSON -> random.nextPoisson(mean) * random.nextExponential(1);
      case GAMMA, EXPONENTIAL -> mean * random.nextExponential(1);
      case GAUSSIAN ->
          family.isLinear()
              ? risk + random.nextGaussian()
              : mean * Math.exp(random.nextNormal(0, 0.5));
      case MEAN_ONLY, COX ->
          family.link().equals(Link.ARCTAN)
              ? Math.atan(risk + random.nextGaussian())
              : family.link().equals(Link.LOGIT)
                  ? DoubleStream.generate(random::nextDouble)
                          .limit(4)
                          .filter(draw -> draw < chance)
                          .count()
                      / 4.0
                  : random.nextPoisson(mean);
    };
  }

  /** The table as CSV, with every digit. */
  String csv() {
    List<Column> columns = rows.schema().columns();
    List<List<String>> records = new ArrayList<>();
    records.add(columns.stream().map(Column::name).toList());
    for (int i = 0; i < rows.count(); i++) {
      int row = i;
      records.add(IntStream.range(0, columns.size()).mapToObj(j -> cell(row, j)).toList());
    }
    return Csv.text(records);
  }

  private String cell(int row, int index) {
    Column column = rows.schema().column(index);
    double value = rows.value(row, index);
    return column.isFactor() ? column.levels().get((int) value) : Double.toString(value);
  }
}
