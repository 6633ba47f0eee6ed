package org.gramshare.validation.harness;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** A simulated registry in Parquet, which is the same for the same number of rows. */
public final class Registry {
  /** Each draw is a hash of the row's number, so threads cannot change it. */
  private static final String ROWS =
      """
      WITH people AS (
        SELECT 'P' || (10000000 + i) AS patient_id,
               DATE '2015-01-01' + (u(i, 1) * 3000)::INTEGER AS admitted,
               (18 + 72 * u(i, 2))::INTEGER AS age,
               CASE WHEN u(i, 3) < 0.5 THEN 'female' ELSE 'male' END AS sex,
               ['cardiac', 'medical', 'surgical', 'trauma'][1 + floor(4 * u(i, 4) ^ 2)::INTEGER] AS unit,
               round(50 + 40 * u(i, 5) + 40 * u(i, 6), 1) AS heart_rate,
               round(exp(u(i, 7) + u(i, 8) - 0.5), 2) AS lactate,
               i
        FROM range(%d) AS rows(i))
      SELECT * EXCLUDE (i) REPLACE (CASE WHEN u(i, 9) > 0.01 THEN heart_rate END AS heart_rate),
             (u(i, 10) < 1 / (1 + exp(5 - 0.03 * age - 0.4 * lactate - 0.2 * (sex = 'male')::INTEGER)))::INTEGER AS died
      FROM people
      """;

  private Registry() {}

  /** Writes one file, in row groups that Spark can share out. */
  public static Path write(Path file, long rows) {
    try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckdb.createStatement()) {
      statement.execute("CREATE MACRO u(i, k) AS hash(hash(i * 16 + k)) / 18446744073709551616.0");
      statement.execute(
          "COPY (%s) TO '%s' (FORMAT parquet, ROW_GROUP_SIZE %d)"
              .formatted(
                  ROWS.formatted(rows),
                  file.toString().replace("'", "''"),
                  Math.min(rows / 8, 500_000)));
      return file;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
