package org.gramshare.plugins.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.gramshare.custodian.engine.Piece;

/** The partitions of one of Spark's tables. They are counted first, so that rows have numbers. */
final class RowPieces implements PieceSource {
  private final RowPiece.Header header;
  private final Dataset<Row> table;
  private final boolean isQuery;
  private final JavaRDD<Row> whole;

  /** The rows of each partition of {@link #whole}, as far as they have been counted. */
  private final List<Long> counts = new ArrayList<>();

  private RowPieces(SparkTable table, boolean isQuery) {
    this.header = RowPiece.Header.of(table);
    // Two columns may share a name, and a name may have a dot.
    this.table =
        table
            .rows()
            .toDF(
                IntStream.range(0, header.names().size())
                    .mapToObj(j -> "c" + j)
                    .toArray(String[]::new));
    this.isQuery = isQuery;
    this.whole = rowsOf(this.table);
  }

  static RowPieces ofTable(SparkTable table) {
    return new RowPieces(table, false);
  }

  static RowPieces ofQuery(Dataset<Row> result, List<String> remarks) {
    boolean sorted =
        result
            .queryExecution()
            .optimizedPlan()
            .exists(step -> step instanceof Sort sort && sort.global());
    return new RowPieces(new SparkTable(result, sorted, remarks), true);
  }

  private static JavaRDD<Row> rowsOf(Dataset<Row> table) {
    JavaRDD<Row> rows = table.javaRDD();
    return rows.getNumPartitions() > 0 ? rows : table.coalesce(1).javaRDD();
  }

  @Override
  public int count() {
    return whole.getNumPartitions();
  }

  @Override
  public JavaRDD<Piece> upTo(int last) {
    counts.addAll(count(whole, counts.size(), last));
    return pieces(header, IntStream.range(0, header.names().size()).toArray(), whole, counts);
  }

  /** A query has chosen its columns, and leaving more out would run its joins again. */
  @Override
  public JavaRDD<Piece> all(BitSet needed) {
    if (isQuery) {
      return upTo(count());
    }
    JavaRDD<Row> rows =
        rowsOf(table.selectExpr(needed.stream().mapToObj(j -> "c" + j).toArray(String[]::new)));
    return pieces(header, needed.stream().toArray(), rows, count(rows, 0, rows.getNumPartitions()));
  }

  private static List<Long> count(JavaRDD<Row> rows, int from, int to) {
    JavaRDD<Long> counts =
        rows.mapPartitions(
            partition -> {
              long count = 0;
              for (; partition.hasNext(); partition.next()) {
                count++;
              }
              return List.of(count).iterator();
            });
    return Arrays.stream(counts.collectPartitions(IntStream.range(from, to).toArray()))
        .map(one -> one.get(0))
        .toList();
  }

  private static JavaRDD<Piece> pieces(
      RowPiece.Header header, int[] columns, JavaRDD<Row> rows, List<Long> counts) {
    long[] before = new long[rows.getNumPartitions()];
    for (int i = 1; i < before.length && i <= counts.size(); i++) {
      before[i] = before[i - 1] + counts.get(i - 1);
    }
    return rows.mapPartitionsWithIndex(
        (index, partition) ->
            List.<Piece>of(new RowPiece(header, columns, before[index], partition)).iterator(),
        false);
  }
}
