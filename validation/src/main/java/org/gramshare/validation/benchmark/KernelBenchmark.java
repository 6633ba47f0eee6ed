package org.gramshare.validation.benchmark;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.bootstrap.BatchKernel;
import org.gramshare.analyst.bootstrap.BatchMeans;
import org.gramshare.shared.numeric.Kernels;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The kernels on one thread, at the shapes that the bootstrap gives them. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class KernelBenchmark {
  private static final int PAIRS = 64;
  private static final int ROWS = 128;
  private static final int DRAWS = 144;

  private final SplittableRandom random = new SplittableRandom(1);
  private final BatchKernel scalar = BatchKernel.scalar();
  private final BatchKernel vector = BatchKernel.best();
  private final float[] products = uniform(PAIRS * ROWS);
  private final float[] weights = uniform(ROWS * DRAWS);
  private final float[] eta = uniform(ROWS * DRAWS);
  private final float[] sums = new float[PAIRS * DRAWS];
  private final double[][] columns =
      Stream.generate(() -> random.doubles(50_000).toArray()).limit(30).toArray(double[][]::new);

  private float[] uniform(int count) {
    float[] values = new float[count];
    IntStream.range(0, count).forEach(i -> values[i] = random.nextFloat());
    return values;
  }

  /** 2.36 million floating-point operations. */
  @Benchmark
  public void productScalar() {
    scalar.multiplyAdd(products, weights, sums, PAIRS, ROWS, DRAWS);
  }

  /** The same with the Vector API. */
  @Benchmark
  public void productVector() {
    vector.multiplyAdd(products, weights, sums, PAIRS, ROWS, DRAWS);
  }

  /** 18,432 weighted means. */
  @Benchmark
  public void logistic() {
    BatchMeans.logistic(eta, weights);
  }

  /** One weighted Gram matrix of 50,000 × 30, as in a Newton step. */
  @Benchmark
  public double[][] weightedGram() {
    return Kernels.weightedGram(columns, columns[0]);
  }
}
