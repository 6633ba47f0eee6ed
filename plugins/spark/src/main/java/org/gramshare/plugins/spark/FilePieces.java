package org.gramshare.plugins.spark;

import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.UNSUPPORTED_SOURCE;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Driver;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.apache.spark.SparkContext;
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
  private static final String PARQUET_READER = "org.duckdb.DuckDBDriver";

  private final JavaRDD<Piece> pieces;

  private FilePieces(
      SparkContext spark, Listing listing, Map<String, String> options, List<String> remarks) {
    List<String> files = listing.local();
    boolean several = files.size() > 1;
    if (several && options.containsKey("dictionary")) {
      throw UNSUPPORTED_SOURCE.error("A REDCap export is one file. Name it, and not its folder.");
    }
    HashMap<String, String> absolute = new HashMap<>(options);
    // A worker has a working folder of its own.
    absolute.computeIfPresent(
        "dictionary", (key, file) -> Path.of(file).toAbsolutePath().toString());
    ArrayList<String> told = new ArrayList<>(remarks);
    told.addAll(listing.remarks());
    listing.files().stream()
        .flatMap(file -> file.partition().keySet().stream())
        .distinct()
        .map(
            "The folders named %s=... give no column, because each file is read by itself. To release it, put it in the files."
                ::formatted)
        .forEach(told::add);
    this.pieces =
        JavaSparkContext.fromSparkContext(spark)
            .parallelize(files, files.size())
            .map(file -> new FilePiece(file, several, absolute, told));
  }

  /** {@code options} are the spec's, for the reader. */
  static FilePieces of(SparkContext spark, Listing files, Map<String, String> options) {
    return new FilePieces(spark, files, options, List.of());
  }

  /**
   * Parquet with a type that Spark lacks. The node's reader of it is large, so it is sent only now.
   */
  static FilePieces ofParquet(SparkContext spark, Listing files) {
    spark.addJar(Settings.jarOf(PARQUET_READER));
    return new FilePieces(
        spark,
        files,
        Map.of(),
        List.of(
            "Spark cannot read a column of this table, such as UUIDs or nanoseconds. So each file is read whole by one worker."));
  }

  private record FilePiece(
      String path, boolean oneOfSeveral, Map<String, String> options, List<String> remarks)
      implements Piece {
    @Override
    public Optional<String> file() {
      return Optional.of(path).filter(unused -> oneOfSeveral);
    }

    @Override
    public void passTo(TableSource.Cells cells) {
      if (!Files.exists(Path.of(path))) {
        throw FILE_ACCESS
            .error(
                "A worker has no file "
                    + path
                    + ". Mount its folder at the same place on every worker.")
            .with("file", path);
      }
      // JDBC looks for drivers only once, which may have been before a jar was sent.
      ServiceLoader.load(Driver.class).stream()
          .filter(driver -> driver.type().getName().equals(PARQUET_READER))
          .forEach(ServiceLoader.Provider::get);
      Sources.read(path, options, cells);
      remarks.forEach(cells::remark);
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
