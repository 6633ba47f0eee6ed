package org.gramshare.custodian.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.custodian.source.SqlDialect.DUCKDB;
import static org.gramshare.custodian.source.SqlDialect.MYSQL;
import static org.gramshare.custodian.source.SqlDialect.OTHER;
import static org.gramshare.custodian.source.SqlDialect.POSTGRESQL;
import static org.gramshare.custodian.source.SqlDialect.SQLITE;
import static org.gramshare.custodian.source.SqlDialect.SQL_SERVER;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class OneSelectTest {
  static Stream<Arguments> writers() {
    return Stream.of(
        arguments(POSTGRESQL, "SELECT 1 -- it's\n; COMMIT; DELETE FROM t -- it's"),
        arguments(POSTGRESQL, "SELECT 1 -- a\r; COMMIT; DELETE FROM t"),
        arguments(POSTGRESQL, "SELECT 1 /* /* */ ' */; COMMIT; DELETE FROM t -- '"),
        arguments(POSTGRESQL, "SELECT $a$'$a$; COMMIT; DELETE FROM t -- '"),
        arguments(POSTGRESQL, "SELECT 1 AS a$$; COMMIT; DELETE FROM t -- $$"),
        arguments(POSTGRESQL, "SELECT 1 AS \u00a0$$; COMMIT; DELETE FROM t -- $$"),
        arguments(POSTGRESQL, "SELECT E'\\'', '\\'; COMMIT; DELETE FROM t -- '"),
        arguments(POSTGRESQL, "SELECT 1 AS \"'\"; COMMIT; DELETE FROM t -- '"),
        arguments(POSTGRESQL, "SELECT 1 # 2; COMMIT; DELETE FROM t"),
        arguments(POSTGRESQL, "DO $$ BEGIN DELETE FROM t; END $$"),
        arguments(POSTGRESQL, "SELECT * INTO copy FROM t"),
        arguments(POSTGRESQL, "-- SELECT"),
        arguments(MYSQL, "SELECT 1 # it's\n; DROP TABLE t # it's"),
        arguments(MYSQL, "SELECT 1--1; DROP TABLE t"),
        arguments(MYSQL, "SELECT 1 /* /* */; DROP TABLE t -- */"),
        arguments(MYSQL, "SELECT 1 AS `'`; DROP TABLE t -- '"),
        arguments(MYSQL, "SELECT 1 /*! INTO OUTFILE 'x' */"),
        arguments(MYSQL, "SELECT 1e0INTO OUTFILE 'x'"),
        arguments(SQLITE, "SELECT 1 AS [']; DELETE FROM t -- '"),
        arguments(SQLITE, "VACUUM"),
        arguments(DUCKDB, "COPY t TO 'x'"),
        arguments(SQL_SERVER, "SELECT 1 DELETE FROM t COMMIT"),
        arguments(SQL_SERVER, "SELECT 1DELETE t"),
        arguments(SQL_SERVER, "SELECT 1 AS [a]]'] EXEC('x') -- '"),
        arguments(SQL_SERVER, "WITH old AS (SELECT * FROM t) DELETE FROM old"));
  }

  @ParameterizedTest
  @MethodSource("writers")
  void whatCouldWriteIsRefusedHereAndForAnUnknownDatabase(SqlDialect dialect, String sql) {
    for (SqlDialect reading : List.of(dialect, OTHER)) {
      assertThatThrownBy(() -> OneSelect.checked(sql, reading)).hasMessageContaining("one SELECT");
    }
  }

  static Stream<Arguments> readers() {
    return Stream.of(
        arguments(POSTGRESQL, "-- adults; no day cases\nSELECT * /* it's; all */ FROM t"),
        arguments(POSTGRESQL, "(SELECT 'a;''b', $x$;'$x$, \"into;\" FROM t) UNION TABLE u"),
        arguments(POSTGRESQL, "WITH a AS (SELECT * FROM t WHERE code ~ '^\\d+;') SELECT * FROM a"),
        arguments(MYSQL, "SELECT `a;b`, truncate(x, 1) FROM t # all; of it"),
        arguments(SQL_SERVER, ";WITH a AS (SELECT [update], last_update FROM t) SELECT * FROM a"),
        arguments(OTHER, "SELECT \"set\" FROM t WHERE action = 'DELETE; now'"));
  }

  @ParameterizedTest
  @MethodSource("readers")
  void oneSelectPassesUnchanged(SqlDialect dialect, String sql) {
    assertThat(OneSelect.checked(sql, dialect)).isEqualTo(sql);
  }

  @Test
  void aClosingSemicolonIsDropped() {
    assertThat(OneSelect.checked("SELECT 1; -- that's all\n", POSTGRESQL)).isEqualTo("SELECT 1");
  }
}
