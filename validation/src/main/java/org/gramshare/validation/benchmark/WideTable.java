package org.gramshare.validation.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Link;

/**
 * A simulated table of any size: correlated numbers, every fifth one a flag, and a yes/no outcome
 * y.
 */
public final class WideTable {
  private WideTable() {}

  /** Writes it as CSV. The columns include the outcome. */
  public static Path write(Path file, int rows, int columns) {
    SplittableRandom random = new SplittableRandom(rows);
    WholeFile.write(
        file,
        out -> {
          out.write(
              IntStream.range(1, columns)
                  .mapToObj(j -> "x" + j)
                  .collect(joining(",", "", ",y\n"))
                  .getBytes(UTF_8));
          for (int i = 0; i < rows; i++) {
            out.write(row(columns, random).getBytes(UTF_8));
          }
        });
    return file;
  }

  private static String row(int columns, SplittableRandom random) {
    StringBuilder row = new StringBuilder();
    double common = random.nextGaussian();
    double eta = -1;
    for (int j = 1; j < columns; j++) {
      double x = 0.5 * common + random.nextGaussian();
      eta += j <= 10 ? (j % 2 == 0 ? 0.3 : -0.2) * x : 0;
      row.append(
              j % 5 == 0
                  ? (x > 0 ? "1" : "0")
                  : BigDecimal.valueOf(Math.round(5000 + 1000 * x), 2).toPlainString())
          .append(',');
    }
    return row.append(random.nextDouble() < Link.LOGIT.mean(eta) ? "1\n" : "0\n").toString();
  }
}
