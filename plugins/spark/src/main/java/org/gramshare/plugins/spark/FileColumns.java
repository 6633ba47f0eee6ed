package org.gramshare.plugins.spark;

import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.util.SerializableConfiguration;
import org.gramshare.shared.GramshareException;

/**
 * How the columns of a folder's files differ. Spark joins them without a word, so a column that one
 * export renamed would pass for missing values.
 *
 * @param layouts one for each set of columns and types that some files have
 */
record FileColumns(String location, List<Layout> layouts) {
  /** The first of so many files with these columns. */
  record Layout(TableFile example, int files, List<StructField> columns) {
    boolean lacks(String column) {
      return columns.stream().noneMatch(own -> key(own.name()).equals(key(column)));
    }
  }

  /** Spark matches names whatever their case. */
  static String key(String column) {
    return column.toLowerCase(Locale.ROOT);
  }

  /** The workers read the files' footers, which also hold each column's extremes. */
  static FileColumns of(SparkSession spark, String format, Listing listing) {
    // Hive writes an ORC file of no bytes for a part with no rows.
    List<TableFile> files = listing.files().stream().filter(file -> file.length() > 0).toList();
    SerializableConfiguration hadoop =
        new SerializableConfiguration(spark.sparkContext().hadoopConfiguration());
    List<String> schemas =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(files.stream().map(TableFile::path).toList())
            .map(path -> schema(format, path, hadoop.value()))
            .collect();

    Map<String, Layout> layouts = new LinkedHashMap<>();
    for (int i = 0; i < files.size(); i++) {
      TableFile file = files.get(i);
      layouts.compute(
          schemas.get(i),
          (schema, known) ->
              known == null
                  ? new Layout(file, 1, columns(spark, format, file))
                  : new Layout(known.example(), known.files() + 1, known.columns()));
    }
    return new FileColumns(listing.location(), List.copyOf(layouts.values()));
  }

  private static String schema(String format, Path file, Configuration hadoop) throws IOException {
    if (format.equals("orc")) {
      try (Reader orc = OrcFile.createReader(file, OrcFile.readerOptions(hadoop))) {
        return orc.getSchema().toString();
      }
    }
    try (ParquetFileReader parquet =
        ParquetFileReader.open(HadoopInputFile.fromPath(file, hadoop))) {
      return parquet.getFileMetaData().getSchema().toString();
    }
  }

  private static List<StructField> columns(SparkSession spark, String format, TableFile file) {
    return Arrays.asList(
        spark.read().format(format).load(Listing.literal(file.path())).schema().fields());
  }

  /** A remark on each column that only some of the files have. */
  Stream<String> gaps() {
    Map<String, String> names = new LinkedHashMap<>();
    layouts.forEach(
        layout -> layout.columns().forEach(one -> names.putIfAbsent(key(one.name()), one.name())));
    return names.values().stream().flatMap(this::gap);
  }

  private Stream<String> gap(String column) {
    List<Layout> lacking = layouts.stream().filter(layout -> layout.lacks(column)).toList();
    return lacking.stream()
        .limit(1)
        .map(
            first ->
                "'%s' is not a column of %,d of the files, such as %s, so it is missing in all their rows. Check that they have no other name for it."
                    .formatted(
                        column,
                        lacking.stream().mapToInt(Layout::files).sum(),
                        first.example().name()));
  }

  /**
   * Names the cause, once Spark has failed to join the files.
   *
   * @throws GramshareException if a column has two types
   */
  void refuseConflict() {
    record Typed(String type, String file) {}
    Map<String, Typed> known = new HashMap<>();
    for (Layout layout : layouts) {
      for (StructField column : layout.columns()) {
        Typed here = new Typed(column.dataType().sql(), layout.example().name());
        Typed earlier = known.putIfAbsent(key(column.name()), here);
        if (earlier != null && !earlier.type().equals(here.type())) {
          throw MALFORMED_TABLE
              .error(
                  "In %s, '%s' is %s in %s, and %s in %s. Export it with one type in every file."
                      .formatted(
                          location,
                          column.name(),
                          earlier.type(),
                          earlier.file(),
                          here.type(),
                          here.file()))
              .with("file", location)
              .with("column", column.name());
        }
      }
    }
  }
}
