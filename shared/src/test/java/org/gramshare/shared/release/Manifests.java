package org.gramshare.shared.release;

import com.google.protobuf.ByteString;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.signing.Sha256;

/** Manifests for tests that are about something else. */
final class Manifests {
  private Manifests() {}

  /** One that claims so many rows, and pins these chunks whatever they hold. */
  static Manifest of(Schema schema, int rows, List<ByteString> chunks) {
    int width = schema.width();
    double[][] crossProducts = new double[width][width];
    IntStream.range(0, width).forEach(j -> crossProducts[j][j] = 1);
    return new Manifest(
        "site",
        "icu",
        3,
        Instant.ofEpochSecond(1_800_000_000),
        schema,
        new ReleasedMoments.Exact(Moments.of(200, new double[width], crossProducts)),
        rows,
        chunks.stream().map(chunk -> Sha256.of(chunk)).toList(),
        new Disclosure(
            Map.of("min-rows", "100"),
            "trees",
            List.of(
                new Disclosure.Outcome(
                    "x0", "gaussian", OptionalDouble.of(0), OptionalDouble.empty()),
                new Disclosure.Outcome(
                    "x1", "poisson", OptionalDouble.empty(), OptionalDouble.of(0.4))),
            List.of()));
  }

  /** Columns x0, x1 and so on, of any sign. */
  static Schema numbers(int count) {
    return new Schema(
        IntStream.range(0, count)
            .mapToObj(j -> Column.describing("x" + j, new double[] {-0.5, 2}))
            .toList());
  }
}
