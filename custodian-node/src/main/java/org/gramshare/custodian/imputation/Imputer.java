package org.gramshare.custodian.imputation;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.signing.Sha256;

/**
 * Chained equations, in two steps. Each imputation runs its own chain on some training rows, and
 * keeps the last models that it drew. Any row is then completed from those alone, so a table can be
 * imputed block by block, alike in every pass. Immutable.
 *
 * <p>The seed is a hash of the training rows. So it is as secret as they are, and publishing the
 * same table again gives nothing new to subtract.
 */
public final class Imputer {
  /** M. */
  public static final int IMPUTATIONS = 10;

  /** Rounds of the chain. R's mice has five. */
  private static final int ROUNDS = 8;

  /**
   * Rounds for one person who lacks several values. Two that correlate at 0.9 then keep 4% of their
   * start.
   */
  private static final int SWEEPS = 15;

  private final Predictors predictors;
  private final List<Gap> gaps;
  private final List<List<Conditional>> models;
  private final long seed;

  /** The cells that keep their first imputation in all the others. */
  public interface Steady {
    /** None. */
    Steady NONE =
        new Steady() {
          @Override
          public boolean holds(long row, int column) {
            return false;
          }
        };

    /** Whether a cell does, by its place in the table. */
    boolean holds(long row, int column);
  }

  private Imputer(
      Predictors predictors, List<Gap> gaps, List<List<Conditional>> models, long seed) {
    this.predictors = predictors;
    this.gaps = gaps;
    this.models = models;
    this.seed = seed;
  }

  /**
   * Runs the chains.
   *
   * @param schema the measured columns, and then any further predictors that are derived from
   *     complete ones
   * @param training the measured columns, with NaN where a value is missing
   * @param columns those that anyone in the whole table lacks
   * @throws GramshareException if too few rows have one of those
   */
  public static Imputer train(Schema schema, double[][] training, int[] columns) {
    List<Gap> gaps = Arrays.stream(columns).mapToObj(j -> Gap.of(schema, j, training[j])).toList();
    long seed = hash(training);
    Predictors predictors =
        Predictors.of(started(schema, training, gaps, new SplittableRandom(seed)));
    return new Imputer(
        predictors,
        gaps,
        IntStream.range(0, IMPUTATIONS)
            .parallel()
            .mapToObj(m -> chain(predictors, training, gaps, stream(seed, m, -1)))
            .toList(),
        seed);
  }

  private static long hash(double[][] columns) {
    ByteBuffer bytes = ByteBuffer.allocate(columns.length * columns[0].length * Double.BYTES);
    Arrays.stream(columns)
        .flatMapToDouble(Arrays::stream)
        .forEach(value -> bytes.putLong(Double.doubleToLongBits(value)));
    return Sha256.of(ByteString.copyFrom(bytes.array())).asReadOnlyByteBuffer().getLong();
  }

  /** Neighbouring seeds give overlapping streams, so each is mixed first. */
  private static SplittableRandom stream(long seed, int imputation, long row) {
    return new SplittableRandom(
        new SplittableRandom(seed + IMPUTATIONS * row + imputation).nextLong());
  }

  /** The rows with anyone's value in each gap. */
  private static Rows started(
      Schema schema, double[][] measured, List<Gap> gaps, RandomGenerator random) {
    double[][] columns = measured.clone();
    gaps.forEach(
        gap ->
            columns[gap.column()] =
                Arrays.stream(measured[gap.column()])
                    .map(value -> Double.isNaN(value) ? gap.anyValue(random) : value)
                    .toArray());
    return Rows.deriving(schema, columns);
  }

  private static List<Conditional> chain(
      Predictors predictors, double[][] training, List<Gap> gaps, SplittableRandom random) {
    Rows start = started(predictors.schema(), training, gaps, random);
    List<double[]> people =
        IntStream.range(0, start.count()).mapToObj(i -> predictors.of(start, i)).toList();
    List<Conditional> models = new ArrayList<>();
    for (int round = 0; round < (gaps.size() == 1 ? 1 : ROUNDS); round++) {
      models.clear();
      for (Gap gap : gaps) {
        Conditional model = gap.fit(predictors, people, random);
        models.add(model);
        IntStream.range(0, people.size())
            .filter(i -> Double.isNaN(training[gap.column()][i]))
            .forEach(
                i ->
                    predictors.set(people.get(i), gap.column(), model.draw(people.get(i), random)));
      }
    }
    return List.copyOf(models);
  }

  /** A block of the measured columns with its gaps filled. The block is not changed. */
  public double[][] complete(double[][] measured, long firstRow, int imputation, Steady steady) {
    // Every start is replaced below, so it matters only that there is one.
    Rows start = started(predictors.schema(), measured, gaps, new SplittableRandom(seed));
    double[][] complete = measured.clone();
    gaps.forEach(gap -> complete[gap.column()] = measured[gap.column()].clone());
    for (int i = 0; i < start.count(); i++) {
      int row = i;
      int[] lacking =
          IntStream.range(0, gaps.size())
              .filter(g -> Double.isNaN(measured[gaps.get(g).column()][row]))
              .toArray();
      if (lacking.length > 0) {
        double[] person = predictors.of(start, i);
        double[] values = new double[gaps.size()];
        int[] free =
            Arrays.stream(lacking)
                .filter(g -> !steady.holds(firstRow + row, gaps.get(g).column()))
                .toArray();
        if (imputation == 0 || free.length < lacking.length) {
          sweep(person, values, lacking, 0, firstRow + i);
        }
        if (imputation > 0) {
          sweep(person, values, free, imputation, firstRow + i);
        }
        Arrays.stream(lacking).forEach(g -> complete[gaps.get(g).column()][row] = values[g]);
      }
    }
    return complete;
  }

  private void sweep(double[] person, double[] values, int[] lacking, int imputation, long row) {
    SplittableRandom random = stream(seed, imputation, row);
    Arrays.stream(lacking)
        .forEach(g -> predictors.set(person, gaps.get(g).column(), gaps.get(g).anyValue(random)));
    for (int round = 0; round < (lacking.length == 1 ? 1 : SWEEPS); round++) {
      for (int g : lacking) {
        values[g] = models.get(imputation).get(g).draw(person, random);
        predictors.set(person, gaps.get(g).column(), values[g]);
      }
    }
  }
}
