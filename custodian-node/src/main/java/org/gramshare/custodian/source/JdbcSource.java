package org.gramshare.custodian.source;

import static org.gramshare.shared.GramshareException.badInput;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import org.gramshare.custodian.spi.TableSource;
import org.jspecify.annotations.Nullable;

/** One query, in a read-only transaction that is never committed, through a cursor. */
final class JdbcSource {
  private static final String PASSWORD_VARIABLE = "GRAMSHARE_DB_PASSWORD";
  private static final Pattern SECRET_IN_URL =
      Pattern.compile("(?i)(password|pwd)=|//[^/@]*:[^/@]*@|:[^:/@]+/[^/@]+@");

  private JdbcSource() {}

  static void read(String url, Map<String, String> options, TableSource.Cells cells) {
    String query = options.get("query");
    if (query == null) {
      throw badInput(
          "A database needs a query. Give --query, or 'source: {query: ...}' in the spec.");
    }
    if (SECRET_IN_URL.matcher(url).find()) {
      throw badInput(
          "The database URL holds a password, which other users could see. Put it in "
              + PASSWORD_VARIABLE
              + ".");
    }
    Properties properties = new Properties();
    Optional<String> password =
        Optional.ofNullable(System.getenv(PASSWORD_VARIABLE)).filter(text -> !text.isEmpty());
    password.ifPresent(text -> properties.setProperty("password", text));
    Optional.ofNullable(options.get("user"))
        .ifPresent(user -> properties.setProperty("user", user));
    try (Connection connection = DriverManager.getConnection(url, properties)) {
      connection.setReadOnly(true);
      connection.setAutoCommit(false);
      try (PreparedStatement statement = connection.prepareStatement(query)) {
        // A second statement could end the read-only transaction.
        if (query.replaceAll("'[^']*'|;\\s*$", "").contains(";")) {
          throw badInput("The query must be one SELECT statement.");
        }
        statement.setFetchSize(10_000);
        try (ResultSet rows = statement.executeQuery()) {
          copy(rows, cells);
        }
      } finally {
        connection.rollback();
      }
    } catch (SQLException e) {
      // The cause is dropped: a driver's stack trace may repeat what it was given.
      String reason = String.valueOf(e.getMessage());
      throw badInput(
          "The database query failed: %s%nCheck the URL, the query and %s. A driver other than PostgreSQL's goes in GRAMSHARE_PLUGINS."
              .formatted(
                  password.map(text -> reason.replace(text, "***")).orElse(reason),
                  PASSWORD_VARIABLE));
    }
  }

  static void copy(ResultSet rows, TableSource.Cells cells) throws SQLException {
    ResultSetMetaData columns = rows.getMetaData();
    List<String> names = new ArrayList<>();
    for (int column = 1; column <= columns.getColumnCount(); column++) {
      names.add(columns.getColumnLabel(column));
    }
    cells.header(names);
    for (long row = 1; rows.next(); row++) {
      for (int column = 0; column < names.size(); column++) {
        pass(rows.getObject(column + 1), column, cells);
      }
      cells.endRow(row);
    }
  }

  private static void pass(@Nullable Object value, int column, TableSource.Cells cells) {
    if (value instanceof Float single && Float.isFinite(single)) {
      // 36.6 was meant, and widening would give 36.599998.
      cells.number(column, Double.parseDouble(single.toString()));
    } else if (value instanceof Number number
        && (value instanceof Double || !(Math.abs(number.doubleValue()) >= 1e15))) {
      cells.number(column, number.doubleValue());
    } else if (value instanceof Boolean truth) {
      cells.text(column, truth.toString().toUpperCase(Locale.ROOT));
    } else if (value != null) {
      cells.text(column, value.toString());
    }
  }
}
