package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.DAMAGED_TABLE;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Properties;
import org.gramshare.custodian.spi.TableSource;

/** A Parquet file, streamed through an embedded DuckDB that may load nothing from the network. */
final class ParquetSource {
  private static final String IN_MEMORY = "jdbc:duckdb:";

  private ParquetSource() {}

  static void read(Path file, TableSource.Cells cells) throws IOException {
    Properties properties = new Properties();
    properties.putAll(SqlDialect.DUCKDB.properties(IN_MEMORY));
    properties.setProperty("memory_limit", "1GB");
    // DuckDB reads *, ? and [ in a path as a pattern.
    String path = file.toAbsolutePath().toString().replaceAll("[*?\\[]", "[$0]");
    try (Connection connection = JdbcSource.connect(IN_MEMORY, "duckdb", properties);
        PreparedStatement all =
            connection.prepareStatement(
                "SELECT * FROM read_parquet(?, hive_partitioning = false)")) {
      long unpacked =
          count(connection, "sum(total_uncompressed_size) FROM parquet_metadata(?)", path);
      long rows = count(connection, "sum(num_rows) FROM parquet_file_metadata(?)", path);
      new Expansion(file).add(unpacked);
      all.setString(1, path);
      try (ResultSet table = all.executeQuery()) {
        // The cells are counted as they pass, too. This only spares the wait.
        new Expansion(file).add(rows * table.getMetaData().getColumnCount() * Expansion.CELL_BYTES);
        long read = ResultCells.copy(table, cells);
        if (read != rows) {
          throw DAMAGED_TABLE
              .error(
                  "%s is damaged: %,d rows were read, and its footer counts %,d. Copy it again."
                      .formatted(file, read, rows))
              .with("file", file);
        }
      }
    } catch (SQLException e) {
      throw DAMAGED_TABLE
          .error(
              "%s is cut short, or not a readable Parquet file (%s). Copy or export it again."
                  .formatted(file, String.valueOf(e.getMessage()).lines().findFirst().orElse("")))
          .with("file", file)
          .because(e);
    }
  }

  private static long count(Connection connection, String select, String path) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement("SELECT " + select)) {
      statement.setString(1, path);
      try (ResultSet total = statement.executeQuery()) {
        return total.next() ? (long) total.getDouble(1) : 0;
      }
    }
  }
}
