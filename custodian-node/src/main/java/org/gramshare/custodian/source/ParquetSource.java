package org.gramshare.custodian.source;

import static org.gramshare.shared.GramshareException.badInput;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Properties;
import org.gramshare.custodian.spi.TableSource;

/** A Parquet file, streamed through an embedded DuckDB that may load nothing from the network. */
final class ParquetSource {
  private ParquetSource() {}

  static void read(Path file, TableSource.Cells cells) throws IOException {
    Properties properties = new Properties();
    properties.setProperty("jdbc_stream_results", "true");
    properties.setProperty("autoinstall_known_extensions", "false");
    properties.setProperty("autoload_known_extensions", "false");
    properties.setProperty("memory_limit", "1GB");
    properties.setProperty("temp_directory", "");
    // DuckDB reads *, ? and [ in a path as a pattern.
    String path = file.toAbsolutePath().toString().replaceAll("[*?\\[]", "[$0]");
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:", properties);
        PreparedStatement size =
            connection.prepareStatement(
                "SELECT sum(total_uncompressed_size) FROM parquet_metadata(?)");
        PreparedStatement all =
            connection.prepareStatement(
                "SELECT * FROM read_parquet(?, hive_partitioning = false)")) {
      size.setString(1, path);
      try (ResultSet total = size.executeQuery()) {
        if (total.next() && total.getDouble(1) > (double) Expansion.limit(file)) {
          throw Expansion.exceeded(file);
        }
      }
      all.setString(1, path);
      try (ResultSet rows = all.executeQuery()) {
        ResultCells.copy(rows, cells);
      }
    } catch (SQLException e) {
      throw badInput(
              "%s is not a readable Parquet file (%s). Export it again."
                  .formatted(file, String.valueOf(e.getMessage()).lines().findFirst().orElse("")))
          .because(e);
    }
  }
}
