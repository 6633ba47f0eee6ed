package org.gramshare.custodian.source;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What differs between databases: how to make one read-only, and how to get whole values. */
enum SqlDialect {
  POSTGRESQL,
  MYSQL,
  SQLITE,
  DUCKDB,
  SQL_SERVER,
  OTHER;

  static SqlDialect of(String driver) {
    return switch (driver.toLowerCase(Locale.ROOT)) {
      case "postgresql" -> POSTGRESQL;
      case "mysql", "mariadb" -> MYSQL;
      case "sqlite" -> SQLITE;
      case "duckdb" -> DUCKDB;
      case "sqlserver" -> SQL_SERVER;
      default -> OTHER;
    };
  }

  /** Whether the database is a file, which has no accounts. */
  boolean isEmbedded() {
    return this == SQLITE || this == DUCKDB;
  }

  /** Whether the database itself refuses to write after {@link #beginReadOnly}. */
  boolean enforcesReadOnly() {
    return this != SQL_SERVER && this != OTHER;
  }

  /** The driver's settings for a URL. */
  Map<String, String> properties(String url) {
    return switch (this) {
      // By default TINYINT(1) is taken for a boolean and YEAR for a date, and rows are not
      // streamed.
      case MYSQL ->
          Map.of(
              "tinyInt1isBit", "false",
              "yearIsDateType", "false",
              "useCursorFetch", "true",
              "zeroDateTimeBehavior", "CONVERT_TO_NULL",
              "allowLocalInfile", "false");
      // SQLITE_OPEN_READONLY, which also keeps a mistyped path from making a file.
      case SQLITE -> Map.of("open_mode", "1");
      // A database in memory cannot be opened read-only.
      case DUCKDB ->
          Map.of(
              "duckdb.read_only", String.valueOf(!url.matches("jdbc:duckdb:(:?memory:.*|;.*)?")),
              "jdbc_stream_results", "true",
              "autoinstall_known_extensions", "false",
              "autoload_known_extensions", "false",
              "temp_directory", "");
      default -> Map.of();
    };
  }

  /** Starts the transaction. JDBC's own switch is only a hint, so the database is told as well. */
  void beginReadOnly(Connection connection) throws SQLException {
    if (!isEmbedded()) {
      connection.setReadOnly(true);
      connection.setAutoCommit(false);
    }
    List<String> commands =
        switch (this) {
          case POSTGRESQL -> List.of("SET TRANSACTION READ ONLY");
          case MYSQL -> List.of("SET SESSION TRANSACTION READ ONLY", "START TRANSACTION READ ONLY");
          case SQLITE -> List.of("PRAGMA query_only = ON");
          case DUCKDB -> List.of("BEGIN TRANSACTION READ ONLY");
          default -> List.of();
        };
    for (String command : commands) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(command);
      }
    }
  }
}
