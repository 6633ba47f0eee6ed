package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.NATIVE_LIBRARY;
import static org.gramshare.shared.Reason.QUERY_FAILED;
import static org.gramshare.shared.Reason.UNSAFE_QUERY;
import static org.gramshare.shared.Reason.UNSUPPORTED_SOURCE;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.text.SystemText;
import org.sqlite.NativeLibraryNotFoundException;

/** One query, in a read-only transaction that is never committed, through a cursor. */
final class JdbcSource {
  private static final String PASSWORD_VARIABLE = "GRAMSHARE_DB_PASSWORD";

  /** Few round trips, and little memory. With no size, some drivers hold the whole result. */
  private static final int ROWS_A_FETCH = 10_000;

  /** These log a URL that they cannot parse. A logger that nobody holds forgets its level. */
  private static final Logger[] URL_LOGGERS = {
    Logger.getLogger("org.postgresql.Driver"), Logger.getLogger("org.postgresql.util")
  };

  private JdbcSource() {}

  static void read(String url, Map<String, String> options, TableSource.Cells cells) {
    String query = options.get("query");
    if (query == null) {
      throw BAD_SETTING.error(
          "A database needs a query. Give --query, or 'source: {query: ...}' in the spec.");
    }
    if (Secrets.holdsPassword(url)) {
      throw UNSAFE_QUERY.error(
          "The database URL holds a password, which other users could see. Put it in "
              + PASSWORD_VARIABLE
              + ".");
    }
    String driver = url.replaceFirst("(?s)jdbc:(?:(\\w{1,20}):)?.*", "$1");
    SqlDialect dialect = SqlDialect.of(driver);
    String select = OneSelect.checked(query, dialect);
    String password = SystemText.variable(PASSWORD_VARIABLE).orElse("");
    Properties properties = new Properties();
    properties.putAll(dialect.properties(url));
    if (!dialect.isEmbedded() && !password.isEmpty()) {
      properties.setProperty("password", password);
    }
    if (!dialect.isEmbedded() && options.containsKey("user")) {
      properties.setProperty("user", options.get("user"));
    }
    try (Connection connection = connect(url, driver, properties)) {
      dialect.beginReadOnly(connection);
      copy(connection, select, cells);
    } catch (GramshareException e) {
      throw e;
    } catch (SQLException | RuntimeException e) {
      // The cause is dropped: a driver's stack trace may repeat what it was given.
      throw QUERY_FAILED.error(
          "The database query failed: %s%nCheck the URL and the query%s."
              .formatted(
                  Secrets.hide(
                      Objects.toString(e.getMessage(), e.getClass().getName()), url, password),
                  dialect.isEmbedded() ? "" : ", and " + PASSWORD_VARIABLE));
    }
  }

  /** A plain statement, since a prepared one takes jsonb's {@code ?} for a parameter. */
  private static void copy(Connection connection, String select, TableSource.Cells cells)
      throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setFetchSize(ROWS_A_FETCH);
      try (ResultSet rows = statement.executeQuery(select)) {
        ResultCells.copy(rows, cells);
      }
    } finally {
      // Some drivers commit when they are closed.
      if (!connection.isClosed() && !connection.getAutoCommit()) {
        connection.rollback();
      }
    }
  }

  /** Connects, and explains a missing driver or a native library that will not load. */
  static Connection connect(String url, String driverName, Properties properties)
      throws SQLException {
    for (Logger logger : URL_LOGGERS) {
      logger.setLevel(Level.OFF);
    }
    try {
      return driver(url, driverName).connect(url, properties);
    } catch (SQLException | LinkageError e) {
      if (lacksNativeLibrary(e)) {
        throw NATIVE_LIBRARY.error(
            ("The %s library could not be loaded from the temporary folder %s, which may be mounted"
                    + " noexec, full or read-only. Name another with JAVA_OPTS=-Djava.io.tmpdir=DIR.")
                .formatted(driverName, System.getProperty("java.io.tmpdir")));
      }
      throw e;
    }
  }

  /**
   * DuckDB's driver fails to link, and SQLite's has an exception of its own. Both may be wrapped.
   */
  static boolean lacksNativeLibrary(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .anyMatch(
            cause ->
                cause instanceof LinkageError || cause instanceof NativeLibraryNotFoundException);
  }

  private static Driver driver(String url, String name) {
    try {
      return DriverManager.getDriver(url);
    } catch (SQLException e) {
      throw UNSUPPORTED_SOURCE.error(
          ("No driver takes this 'jdbc:%s' URL. Check how it is written. Drivers for PostgreSQL, SQLite"
                  + " and DuckDB are included, and any other goes in the folder GRAMSHARE_PLUGINS.")
              .formatted(name));
    }
  }
}
