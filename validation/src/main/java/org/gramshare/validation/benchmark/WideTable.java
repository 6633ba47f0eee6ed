package org.gramshare.validation.benchmark;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.text.Csv;

/**
 * A simulated table of any size: correlated numbers, every fifth one a flag, and a yes/no outcome
 * y.
 */
public final class WideTable {
  /** By default a node refuses the Gram matrix of 120 columns and only 20,000 rows. */
  static final String POLICY = "max-gram-auc: 1";

  private WideTable() {}

  /** Writes it as CSV. The columns include the outcome. */
  public static Path write(Path file, int rows, int columns) {
    return write(file, rows, columns, "");
  }

  /** The same, with a prefix on every column's name. */
  static Path write(Path file, int rows, int columns, String prefix) {
    SplittableRandom random = new SplittableRandom(rows);
    List<String> header =
        IntStream.rangeClosed(1, columns)
            .mapToObj(j -> prefix + (j < columns ? "x" + j : "y"))
            .toList();
    Stream<List<String>> records =
        IntStream.rangeClosed(0, rows).mapToObj(i -> i == 0 ? header : row(columns, random));
    WholeFile.write(file, out -> Csv.write(records, out));
    return file;
  }

  private static List<String> row(int columns, SplittableRandom random) {
    List<String> row = new ArrayList<>();
    double common = random.nextGaussian();
    double eta = -1;
    for (int j = 1; j < columns; j++) {
      double x = 0.5 * common + random.nextGaussian();
      eta += j <= 10 ? (j % 2 == 0 ? 0.3 : -0.2) * x : 0;
      row.add(
          j % 5 == 0
              ? (x > 0 ? "1" : "0")
              : BigDecimal.valueOf(Math.round(5000 + 1000 * x), 2).toPlainString());
    }
    row.add(random.nextDouble() < Link.LOGIT.mean(eta) ? "1" : "0");
    return row;
  }
}
