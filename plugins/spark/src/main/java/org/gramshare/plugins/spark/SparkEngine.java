package org.gramshare.plugins.spark;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.UNSAFE_QUERY;
import static org.gramshare.shared.Reason.UNSUPPORTED_SOURCE;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.gramshare.custodian.engine.Engine;
import org.gramshare.custodian.engine.Pieces;

/** Keeps a table on Spark: files, a table of the catalog, or the result of a query. */
public final class SparkEngine implements Engine {
  private static final String CATALOG = "catalog:";
  private static final String QUERY = "query";

  /** What a query calls the files or the table that the steward named. */
  private static final String VIEW = "source";

  @Override
  public String name() {
    return "spark";
  }

  @Override
  public Pieces open(String location, Map<String, String> options) {
    if (location.startsWith("jdbc:")) {
      throw UNSUPPORTED_SOURCE.error(
          "Spark takes no jdbc: URL. Leave out --engine, or add the database to Spark's catalog and name catalog:TABLE.");
    }
    Optional<String> query = Optional.ofNullable(options.get(QUERY));
    if (location.equals(CATALOG) && query.isEmpty()) {
      throw BAD_OPTION.error("Name a table, as in catalog:registry.stays, or give a --query.");
    }
    Cluster cluster = Cluster.at(Optional.ofNullable(options.get(MASTER)));
    Map<String, String> others = Engine.without(MASTER, options);
    return new SparkPieces(
        cluster, cluster.attempt(() -> find(cluster.session(), location, query, others)));
  }

  private static PieceSource find(
      SparkSession spark, String location, Optional<String> query, Map<String, String> options) {
    Optional<SparkTable> table;
    if (location.startsWith(CATALOG)) {
      table =
          Optional.of(location.substring(CATALOG.length()))
              .filter(name -> !name.isEmpty())
              .map(name -> new SparkTable(spark.table(name), false, List.of()));
    } else {
      Listing files = Listing.of(location, spark.sparkContext().hadoopConfiguration());

      if (files.columnarFormat().isEmpty() && query.isEmpty()) {
        return FilePieces.of(spark.sparkContext(), files, options);
      }
      table = ColumnarFiles.read(spark, files);
      if (table.isEmpty() && query.isEmpty() && files.isMounted()) {
        return FilePieces.ofParquet(spark.sparkContext(), files);
      }
      if (table.isEmpty()) {
        throw UNSUPPORTED_SOURCE.error(
            "%s has a column that Spark cannot read, such as UUIDs or nanoseconds. Export it as text or microseconds, or name a mounted copy with no query."
                .formatted(files.location()));
      }
    }
    refuseAllBut(QUERY, options);

    if (query.isEmpty()) {
      return RowPieces.ofTable(table.orElseThrow());
    }
    table.ifPresent(named -> named.rows().createOrReplaceTempView(VIEW));
    return RowPieces.ofQuery(
        select(spark, query.get()), table.map(SparkTable::remarks).orElse(List.of()));
  }

  private static void refuseAllBut(String key, Map<String, String> options) {
    Set<String> others = Engine.without(key, options).keySet();
    if (!others.isEmpty()) {
      throw BAD_SETTING.error(
          "The spec's source has %s, which Spark's own tables, Parquet and ORC do not take. Remove that."
              .formatted(others));
    }
  }

  /** Spark runs a command as soon as it is given one, so the text is first parsed as a query. */
  private static Dataset<Row> select(SparkSession spark, String query) {
    try {
      spark.sessionState().sqlParser().parseQuery(query);
    } catch (ParseException e) {
      throw UNSAFE_QUERY.error("The query must be one SELECT. " + Failures.firstLine(e)).because(e);
    }
    return spark.sql(query);
  }
}
