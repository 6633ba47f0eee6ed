package org.gramshare.plugins.spark;

import static org.gramshare.shared.Reason.DAMAGED_TABLE;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.UNSUPPORTED_SOURCE;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.gramshare.shared.GramshareException;

/** Parquet or ORC files as one of Spark's tables, with the rows of every file. */
final class ColumnarFiles {
  /** A whole number in its one plain spelling, or Hive's word for a missing value. */
  private static final Pattern PLAIN_WHOLE =
      Pattern.compile("0|-?[1-9]\\d{0,14}|__HIVE_DEFAULT_PARTITION__");

  private ColumnarFiles() {}

  /**
   * Empty if a column is of a type that Spark lacks.
   *
   * @throws GramshareException unless the files are Parquet or ORC, and make one table
   */
  static Optional<SparkTable> read(SparkSession spark, Listing listing) {
    String format =
        listing
            .columnarFormat()
            .orElseThrow(
                () ->
                    UNSUPPORTED_SOURCE.error(
                        "A query needs Parquet, ORC or the catalog, and %s is none of them. Select its rows with 'where' in the spec."
                            .formatted(listing.location())));
    if (format.equals("parquet")) {
      listing.files().forEach(ColumnarFiles::refuseEmpty);
    }
    // Spark either enters plain folders or takes columns from their names, and never both.
    DataFrameReader reader =
        spark
            .read()
            .format(format)
            .option("mergeSchema", true)
            .option("recursiveFileLookup", !isPartitioned(listing));
    String root = Listing.literal(listing.root());
    StructType columns;
    try {
      columns = reader.load(root).schema();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (Failures.hasCondition(e, "PARQUET_TYPE")) {
        return Optional.empty();
      }
      if (Failures.hasCondition(e, "CANNOT_MERGE")) {
        FileColumns.of(spark, format, listing).refuseConflict();
      }
      throw e;
    }
    Stream<String> gaps =
        listing.isOneFile() ? Stream.empty() : FileColumns.of(spark, format, listing).gaps();
    return Optional.of(
        new SparkTable(
            reader.schema(keepingSpellings(columns, listing)).load(root),
            listing.isOneFile(),
            Stream.concat(listing.remarks().stream(), gaps).toList()));
  }

  /** Even Parquet of no rows has a footer, so this is a failed copy, which Spark would skip. */
  private static void refuseEmpty(TableFile file) {
    if (file.length() == 0) {
      throw DAMAGED_TABLE
          .error(file.name() + " is cut short: it has no bytes. Copy or export it again.")
          .with("file", file.name());
    }
  }

  /** Spark would silently pass over a file that lies beside the partitions' folders. */
  private static boolean isPartitioned(Listing listing) {
    TableFile first = listing.files().get(0);
    List<String> columns = List.copyOf(first.partition().keySet());
    for (TableFile file : listing.files()) {
      if (!List.copyOf(file.partition().keySet()).equals(columns)) {
        throw MALFORMED_TABLE
            .error(
                "%s has '%s' and '%s', whose folders do not name the same columns. Put every file in folders of one form, such as year=2024, or none."
                    .formatted(listing.location(), first.name(), file.name()))
            .with("file", listing.location());
      }
    }
    return !columns.isEmpty();
  }

  /**
   * Spark guesses a type from the folders' names, and would make one code of 250.1 and 250.10. So
   * the node gets them as text. Plain whole numbers stay, for a query to sort them as numbers.
   */
  private static StructType keepingSpellings(StructType columns, Listing listing) {
    Set<String> texts =
        listing.files().stream()
            .flatMap(file -> file.partition().entrySet().stream())
            .filter(folder -> !PLAIN_WHOLE.matcher(folder.getValue()).matches())
            .map(folder -> FileColumns.key(ExternalCatalogUtils.unescapePathName(folder.getKey())))
            .collect(Collectors.toSet());
    return new StructType(
        Arrays.stream(columns.fields())
            .map(
                column ->
                    texts.contains(FileColumns.key(column.name()))
                        ? DataTypes.createStructField(column.name(), DataTypes.StringType, true)
                        : column)
            .toArray(StructField[]::new));
  }
}
