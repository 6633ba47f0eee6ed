package org.gramshare.plugins.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.validation.harness.Registry;

/** A simulated registry, and tables made from it by DuckDB, which shares no code with Spark. */
record Simulated(Path folder, Path registry) {
  static final int ROWS = 12_000;

  static Simulated in(Path folder) {
    return new Simulated(folder, Registry.write(folder.resolve("registry.parquet"), ROWS));
  }

  /** The query reads "r", whose "i" counts its rows from 0. The name's ending gives the format. */
  Path table(String name, String query) {
    return table(name, query, name.endsWith(".parquet") ? "ROW_GROUP_SIZE 2048" : "HEADER");
  }

  Path table(String name, String query, String options) {
    Path file = folder.resolve(name);
    try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckdb.createStatement()) {
      Files.createDirectories(file.getParent());
      statement.execute(
          "COPY (WITH r AS (SELECT *, patient_id[2:]::INTEGER - 10000000 AS i FROM '%s') SELECT COLUMNS(lambda c: c != 'i') FROM (%s)) TO '%s' (%s)"
              .formatted(registry, query, file, options));
    } catch (SQLException | IOException e) {
      throw new IllegalStateException(e);
    }
    return file;
  }

  Path spec(String name, String yaml) {
    Path file = folder.resolve(name + ".yaml");
    WholeFile.write(file, "version: 1\n" + yaml + "\n");
    return file;
  }
}
