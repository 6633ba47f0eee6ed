package org.gramshare.custodian.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.custodian.source.Received.fault;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import javax.sql.rowset.CachedRowSet;
import javax.sql.rowset.RowSetMetaDataImpl;
import javax.sql.rowset.RowSetProvider;
import javax.sql.rowset.serial.SerialClob;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.GramshareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.NativeLibraryNotFoundException;

class JdbcSourceTest {
  @TempDir Path folder;

  private static String server(String variable) {
    String url = System.getenv(variable);
    assumeTrue(url != null, variable + " names no scratch database; .ci/run starts one");
    return url;
  }

  private static String postgres() {
    return server("GRAMSHARE_TEST_POSTGRES");
  }

  private static String mariadb() {
    return server("GRAMSHARE_TEST_MARIADB") + "&allowMultiQueries=true";
  }

  private static void run(String url, String sql) throws SQLException {
    Properties account = new Properties();
    if (url.contains("//")) {
      account.setProperty("password", System.getenv("GRAMSHARE_DB_PASSWORD"));
    }
    try (Connection connection = DriverManager.getConnection(url, account);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static Received query(String url, String sql) {
    return Received.from(url, Map.of("query", sql));
  }

  @Test
  void aBinaryIdRepeatsAsItsHexDoes() throws SQLException, IOException {
    run(
        postgres(),
        "DROP SCHEMA IF EXISTS binary_id CASCADE; CREATE SCHEMA binary_id; SET search_path = binary_id;"
            + Files.readString(fault("jdbc-binary-id/setup.sql")));

    Received table =
        query(postgres(), "SELECT pid, '\\x' || encode(pid, 'hex') AS hex FROM binary_id.stays");

    assertThat(table.column("pid")).hasSize(600).isEqualTo(table.column("hex"));
    assertThat(Set.copyOf(table.column("pid"))).hasSize(150);
    DatasetSpec spec = Tables.spec("id: pid\nkeep: first\nsource: {query: TABLE binary_id.stays}");
    try (Dataset dataset = Dataset.read(postgres(), spec, rows -> {})) {
      assertThat(dataset.moments().n()).isEqualTo(150);
    }
  }

  @Test
  void postgresqlsTypesArriveAsTheirValues() {
    Received table =
        query(
            postgres(),
            """
            -- Every type; it's one row.
            SELECT 1234567.5::money, (-1000)::money, '{"a": 1}'::jsonb ? 'a', '{"a": 1}'::jsonb,
              'a6e3e122-5ef6-427f-af70-83813f67ee73'::uuid, '<a/>'::xml, DATE '2020-01-02',
              TIME '10:00', TIMESTAMP '2020-01-02 03:04', INTERVAL '1 month 3 days 2 hours',
              INTERVAL '-90 minutes', ARRAY[1, 2] AS list; -- The end.""");

    assertThat(table.rows.get(0))
        .containsExactly(
            1234567.5,
            -1000.0,
            "TRUE",
            "{\"a\": 1}",
            "a6e3e122-5ef6-427f-af70-83813f67ee73",
            "<a/>",
            "2020-01-02",
            "10:00:00",
            "2020-01-02T03:04:00",
            "P1M3DT2H",
            "PT-1H-30M",
            "");
    assertThat(table.remarks).singleElement().asString().contains("'list' holds lists");
  }

  @Test
  void postgresqlItselfRefusesToWrite() throws SQLException {
    run(postgres(), "DROP TABLE IF EXISTS kept; CREATE TABLE kept AS SELECT 1 AS n");
    String hintIgnored = postgres() + "&readOnlyMode=ignore";

    for (String sql :
        List.of(
            "SELECT 1 -- it's\n; COMMIT; DELETE FROM kept; COMMIT -- it's",
            "WITH gone AS (DELETE FROM kept RETURNING n) SELECT * FROM gone")) {
      assertThatThrownBy(() -> query(hintIgnored, sql)).hasMessageContaining("read-only");
    }
    assertThat(query(postgres(), "TABLE kept").column("n")).containsExactly(1.0);
  }

  @Test
  void mariadbsSmallIntegersAreNumbers() throws SQLException, IOException {
    run(mariadb(), "DROP DATABASE IF EXISTS h;" + Files.readString(fault("jdbc-mysql/setup.sql")));

    Received table = query(mariadb(), "SELECT * FROM h.t");

    for (double score = 0; score <= 4; score++) {
      assertThat(Collections.frequency(table.column("ecog"), score)).isEqualTo(120);
    }
    assertThat(table.column("yr")).containsOnly(2015.0, 2016.0, 2017.0, 2018.0);
    assertThat(
            query(
                    mariadb(),
                    "SELECT TIME '10:00', TIME '100:30', TIMESTAMP '2020-01-02 03:04:00', unhex('00ff')")
                .rows
                .get(0))
        .containsExactly("10:00:00", "PT100H30M", "2020-01-02T03:04:00", "\\x00ff");
  }

  /** A driver that fetched the whole result first would meet the error before passing any row. */
  @Test
  void mariadbsRowsAreStreamed() {
    Received table = new Received();
    String failsLate = "SELECT IF(seq < 30000, seq, exp(seq)) AS n FROM mysql.seq_1_to_30000";

    String url = mariadb();

    assertThatThrownBy(() -> table.read(url, Map.of("query", failsLate)))
        .hasMessageContaining("out of range");
    assertThat(table.rows).hasSizeGreaterThanOrEqualTo(10_000);
  }

  /** MyISAM cannot roll back, so only the read-only transaction protects it. */
  @Test
  void mariadbItselfRefusesToWrite() throws SQLException {
    run(
        mariadb(),
        """
        DROP DATABASE IF EXISTS guarded; CREATE DATABASE guarded;
        CREATE TABLE guarded.kept ENGINE = MyISAM AS SELECT 1 AS n;
        CREATE FUNCTION guarded.wipe() RETURNS INT BEGIN DELETE FROM guarded.kept; RETURN 1; END""");

    assertThatThrownBy(() -> query(mariadb(), "SELECT guarded.wipe()"))
        .hasMessageContaining("READ ONLY");
    assertThat(query(mariadb(), "SELECT * FROM guarded.kept").column("n")).containsExactly(1.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "duckdb"})
  void aDatabaseInAFileIsReadAndNeverChanged(String driver) throws SQLException, IOException {
    Path file = folder.resolve("ward@2024.db");
    String url = "jdbc:" + driver + ":" + file;
    run(url, "CREATE TABLE stays AS SELECT 61.5 AS age, 'F' AS sex");
    byte[] before = Files.readAllBytes(file);

    assertThat(query(url, "SELECT * FROM stays").rows).containsExactly(List.of(61.5, "F"));
    assertThatThrownBy(() -> query(url, "WITH a AS (SELECT 1) DELETE FROM stays RETURNING age"))
        .hasMessageMatching("(?s).*read-?only.*");
    assertThatThrownBy(() -> query(url + "x", "SELECT 1")).isInstanceOf(GramshareException.class);
    assertThat(file).hasBinaryContent(before);
    assertThat(folder.toFile().list()).containsExactly("ward@2024.db");
    assertThat(query("jdbc:" + driver + ":", "SELECT 1 AS n").column("n")).containsExactly(1.0);
  }

  @Test
  void anObjectIsNeverReadAsItsAddress() throws SQLException {
    RowSetMetaDataImpl columns = new RowSetMetaDataImpl();
    columns.setColumnCount(2);
    columns.setColumnLabel(1, "note");
    columns.setColumnLabel(2, "opaque");
    Received table = new Received();
    try (CachedRowSet rows = RowSetProvider.newFactory().createCachedRowSet()) {
      rows.setMetaData(columns);
      rows.moveToInsertRow();
      rows.updateObject(1, new SerialClob("stable".toCharArray()));
      rows.updateObject(2, new Object());
      rows.insertRow();
      rows.moveToCurrentRow();
      ResultCells.copy(rows, table);
    }

    assertThat(table.rows).containsExactly(List.of("stable", ""));
    assertThat(table.remarks).singleElement().asString().contains("'opaque'", "Cast it");
  }

  @Test
  void sqlitesDatesAreNeverNumbers() throws SQLException {
    String url = "jdbc:sqlite:" + folder.resolve("ward.db");
    run(url, "CREATE TABLE stays (born DATE, admitted DATETIME)");
    run(url, "INSERT INTO stays VALUES ('1950-01-02', 1700000000)");

    Received table = query(url, "SELECT * FROM stays");

    assertThat(table.rows).containsExactly(List.of("1950-01-02", ""));
    assertThat(table.remarks).singleElement().asString().contains("'admitted' holds dates");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:none://ward/db?accessToken=s3cr3t",
        "jdbc:s3cr3t",
        "jdbc:none:ward?password=s3cr3t",
        "jdbc:none://alice:s3cr3t@ward/db",
        "jdbc:postgresql://127.0.0.1:port/db?token=s3cr3t",
        "jdbc:duckdb:;token=s3cr3t",
        "jdbc:sqlite:/no/such/folder/ward.db?key=s3cr3t",
        "JDBC:none://ward/db?token=s3cr3t",
        "postgresql://alice:s3cr3t@ward/db"
      })
  void noSecretOfAUrlIsRepeated(String url) {
    assertThatThrownBy(() -> query(url, "SELECT 1"))
        .isInstanceOf(GramshareException.class)
        .hasMessageNotContaining("s3cr3t")
        .hasNoCause();
    assertThat(Sources.describe(url)).doesNotContain("s3cr3t");
  }

  @Test
  void aDriversMessageLosesTheUrlsSettings() {
    String url = "jdbc:x://ward;user=alice;accessToken={a;b=cd}&key=ab%2Fcd";

    assertThat(Secrets.hide("alice: bad a;b=cd, ab/cd or pw in " + url, url, "pw"))
        .isEqualTo("alice: bad ***, *** or *** in ***");
  }

  @Test
  void anAtSignInTheUserIsNoPassword() {
    assertThat(
            List.of(
                "jdbc:postgresql://ward:5432/db?user=alice@hospital.org",
                "jdbc:sqlserver://ward:1433;user=alice@hospital.org",
                "jdbc:oracle:thin:@//ward:1521/db"))
        .noneMatch(Secrets::holdsPassword);
    assertThat(List.of("jdbc:oracle:thin:alice/pw@ward:1521/db", "jdbc:mysql://alice:pw@ward/db"))
        .allMatch(Secrets::holdsPassword);
  }

  @Test
  void aMissingNativeLibraryIsToldByTypeAndNotByWording() {
    assertThat(JdbcSource.lacksNativeLibrary(new UnsatisfiedLinkError())).isTrue();
    assertThat(
            JdbcSource.lacksNativeLibrary(new SQLException(new NativeLibraryNotFoundException(""))))
        .isTrue();
    assertThat(JdbcSource.lacksNativeLibrary(new SQLException("No native library found")))
        .isFalse();
  }
}
