package org.gramshare.plugins.spark;

import static org.gramshare.shared.Reason.FILE_ACCESS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.gramshare.custodian.engine.Piece;
import org.gramshare.custodian.source.Sources;
import org.gramshare.custodian.spi.TableSource;

/**
 * Files of any format that the node reads. Each is one piece, which a worker reads with the node's
 * own reader, so that it meets the same checks.
 */
final class FilePieces implements PieceSource {
  private final JavaRDD<Piece> pieces;

  FilePieces(JavaSparkContext spark, List<String> files, Map<String, String> options) {
    HashMap<String, String> absolute = new HashMap<>(options);
    // A worker has a working folder of its own.
    absolute.computeIfPresent(
        "dictionary", (key, file) -> Path.of(file).toAbsolutePath().toString());
    this.pieces = spark.parallelize(files, files.size()).map(file -> new FilePiece(file, absolute));
  }

  private record FilePiece(String name, Map<String, String> options) implements Piece {
    @Override
    public void passTo(TableSource.Cells cells) {
      if (!Files.exists(Path.of(name))) {
        throw FILE_ACCESS
            .error(
                "A worker has no file "
                    + name
                    + ". Mount its folder at the same place on every worker.")
            .with("file", name);
      }
      Sources.read(name, options, cells);
    }
  }

  @Override
  public JavaRDD<Piece> upTo(int last) {
    return pieces;
  }

  @Override
  public JavaRDD<Piece> all(BitSet needed) {
    return pieces;
  }

  @Override
  public int count() {
    return pieces.getNumPartitions();
  }
}
