package org.gramshare.custodian.source;

import static org.gramshare.custodian.source.SqlDialect.DUCKDB;
import static org.gramshare.custodian.source.SqlDialect.MYSQL;
import static org.gramshare.custodian.source.SqlDialect.OTHER;
import static org.gramshare.custodian.source.SqlDialect.POSTGRESQL;
import static org.gramshare.custodian.source.SqlDialect.SQLITE;
import static org.gramshare.custodian.source.SqlDialect.SQL_SERVER;
import static org.gramshare.shared.Reason.UNSAFE_QUERY;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;

/**
 * Checks that a query is one SELECT, since a second statement could end the read-only transaction.
 * Where a string ends can depend on the server's settings, so every possible reading must pass.
 */
final class OneSelect {
  private static final Set<String> OPENINGS = Set.of("SELECT", "WITH", "VALUES", "TABLE", "FROM");

  /** These write a table or a file from within a SELECT. */
  private static final Set<String> NEVER = Set.of("INTO", "OUTFILE", "DUMPFILE");

  /**
   * SQL Server needs no semicolon between statements, so there the words themselves are refused.
   */
  private static final Set<String> WRITING =
      Set.of(
          "ADD",
          "ALTER",
          "BACKUP",
          "BEGIN",
          "BULK",
          "CALL",
          "CHECKPOINT",
          "COMMIT",
          "CREATE",
          "DBCC",
          "DELETE",
          "DENY",
          "DISABLE",
          "DROP",
          "ENABLE",
          "EXEC",
          "EXECUTE",
          "GRANT",
          "INSERT",
          "KILL",
          "MERGE",
          "RECEIVE",
          "RECONFIGURE",
          "RESTORE",
          "REVOKE",
          "ROLLBACK",
          "SEND",
          "SET",
          "SHUTDOWN",
          "TRUNCATE",
          "UPDATE",
          "UPDATETEXT",
          "WRITETEXT");

  private static final Pattern WORD = Pattern.compile("[A-Za-z_]\\w*");
  private static final Pattern NUMBER =
      Pattern.compile("0[xX]\\p{XDigit}*|\\d+\\.?\\d*([eE](\\d+|[+-]\\d+)?)?");
  private static final Pattern DOLLAR_QUOTE =
      Pattern.compile("\\$([A-Za-z_[^\\x00-\\x7f]][\\w[^\\x00-\\x7f]]*)?\\$");

  private final String sql;
  private final SqlDialect syntax;
  private final boolean refusesWritingWords;
  private final Deque<Place> pending = new ArrayDeque<>();
  private final Set<Place> seen = new HashSet<>();
  private int end = -1;

  private enum Stage {
    BEFORE,
    INSIDE,
    AFTER
  }

  /** Where some reading is, outside any string or comment. */
  private record Place(int at, Stage stage) {}

  private OneSelect(String sql, SqlDialect syntax, boolean refusesWritingWords) {
    this.sql = sql;
    this.syntax = syntax;
    this.refusesWritingWords = refusesWritingWords;
  }

  /**
   * The query without its closing semicolon. An unknown database's is read in every known syntax.
   *
   * @throws GramshareException if it may be anything but one SELECT
   */
  static String checked(String sql, SqlDialect dialect) {
    int end = -1;
    for (SqlDialect syntax : dialect == OTHER ? List.of(SqlDialect.values()) : List.of(dialect)) {
      end = Math.max(end, new OneSelect(sql, syntax, !dialect.enforcesReadOnly()).walk());
    }
    return sql.substring(0, end);
  }

  /** Follows every reading, and returns the latest place at which one's statement ends. */
  private int walk() {
    go(0, Stage.BEFORE);
    while (!pending.isEmpty()) {
      Place place = pending.pop();
      if (place.at() < sql.length()) {
        step(place.at(), place.stage());
      } else if (place.stage() == Stage.BEFORE) {
        throw refusal("this one is empty");
      } else if (place.stage() == Stage.INSIDE) {
        end = sql.length();
      }
    }
    return end;
  }

  private void go(int at, Stage stage) {
    if (seen.add(new Place(at, stage))) {
      pending.push(new Place(at, stage));
    }
  }

  private void step(int at, Stage stage) {
    char first = sql.charAt(at);
    if (first <= ' '
        || Character.isSpaceChar(first)
        || first == 0xfeff
        || (first == '(' && stage == Stage.BEFORE)) {
      go(at + 1, stage);
    } else if (startsLineComment(at)) {
      go(after("\n", at), stage);
      if (syntax != MYSQL && syntax != SQLITE) {
        go(Math.min(after("\n", at), after("\r", at)), stage);
      }
    } else if (sql.startsWith("/*", at)) {
      go(afterBlockComment(at), stage);
    } else if (first == ';') {
      end = stage == Stage.INSIDE ? Math.max(end, at) : end;
      go(at + 1, stage == Stage.BEFORE ? stage : Stage.AFTER);
    } else if (stage == Stage.AFTER) {
      throw refusal(
          "more follows a semicolon. If that is inside a string, write the strings without backslashes");
    } else {
      token(at, stage);
    }
  }

  private void token(int at, Stage stage) {
    char first = sql.charAt(at);
    String word = match(WORD, at);
    String keyword = word.toUpperCase(Locale.ROOT);
    String dollars = syntax == POSTGRESQL || syntax == DUCKDB ? match(DOLLAR_QUOTE, at) : "";
    if (stage == Stage.BEFORE && !OPENINGS.contains(keyword)) {
      throw refusal("this one begins with something else");
    }
    if (NEVER.contains(keyword) || (refusesWritingWords && WRITING.contains(keyword))) {
      throw refusal("this one has the word " + keyword + ". If that is a name, put it in quotes");
    }
    if (first == '\'' || first == '"' || (first == '`' && (syntax == MYSQL || syntax == SQLITE))) {
      go(afterQuote(at, first, false), Stage.INSIDE);
      if (syntax != SQLITE && syntax != SQL_SERVER) {
        go(afterQuote(at, first, true), Stage.INSIDE);
      }
    } else if (first == '[' && (syntax == SQL_SERVER || syntax == SQLITE)) {
      go(syntax == SQLITE ? after("]", at) : afterQuote(at, ']', false), Stage.INSIDE);
    } else if (!dollars.isEmpty()) {
      go(after(dollars, at + dollars.length()), Stage.INSIDE);
      char before = sql.charAt(at - 1);
      if (before > 0x7f || Character.isJavaIdentifierPart(before)) {
        // The dollar may also be part of a name.
        go(at + 1, Stage.INSIDE);
      }
    } else {
      go(at + Math.max(1, Math.max(word.length(), match(NUMBER, at).length())), Stage.INSIDE);
    }
  }

  private boolean startsLineComment(int at) {
    if (syntax == MYSQL) {
      return sql.charAt(at) == '#'
          || (sql.startsWith("--", at)
              && (at + 2 == sql.length()
                  || sql.charAt(at + 2) <= ' '
                  || sql.charAt(at + 2) == 0x7f));
    }
    return sql.startsWith("--", at) || (syntax == OTHER && sql.startsWith("//", at));
  }

  private int afterBlockComment(int start) {
    if (syntax == MYSQL && (sql.startsWith("/*!", start) || sql.startsWith("/*M!", start))) {
      throw refusal("this one has a comment that MySQL would run. Remove it");
    }
    boolean nests = syntax == POSTGRESQL || syntax == DUCKDB || syntax == SQL_SERVER;
    int at = start + 2;
    for (int depth = 1; depth > 0 && at < sql.length(); ) {
      int change = sql.startsWith("*/", at) ? -1 : nests && sql.startsWith("/*", at) ? 1 : 0;
      depth += change;
      at += change == 0 ? 1 : 2;
    }
    return at;
  }

  /** A doubled quote stands for itself. */
  private int afterQuote(int start, char quote, boolean backslashEscapes) {
    for (int at = start + 1; at < sql.length(); at++) {
      boolean doubled = at + 1 < sql.length() && sql.charAt(at + 1) == quote;
      if ((backslashEscapes && sql.charAt(at) == '\\') || (sql.charAt(at) == quote && doubled)) {
        at++;
      } else if (sql.charAt(at) == quote) {
        return at + 1;
      }
    }
    return sql.length();
  }

  private int after(String closing, int from) {
    int at = sql.indexOf(closing, from);
    return at < 0 ? sql.length() : at + closing.length();
  }

  private String match(Pattern pattern, int at) {
    Matcher matcher = pattern.matcher(sql).region(at, sql.length());
    return matcher.lookingAt() ? matcher.group() : "";
  }

  private static GramshareException refusal(String reason) {
    return UNSAFE_QUERY.error(
        "The query must be one SELECT statement, and read-only, but " + reason + ".");
  }
}
