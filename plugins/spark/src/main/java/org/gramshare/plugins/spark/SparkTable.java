package org.gramshare.plugins.spark;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Rows that Spark itself reads.
 *
 * @param ordered whether they come in an order that the steward knows
 * @param remarks what the steward is told of where they came from
 */
record SparkTable(Dataset<Row> rows, boolean ordered, List<String> remarks) {}
