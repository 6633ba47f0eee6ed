package org.gramshare.custodian.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.custodian.source.Received.fault;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Set;
import org.gramshare.shared.GramshareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetSourceTest {
  @TempDir Path folder;

  private Received read(String select) throws SQLException {
    Path file = folder.resolve("table.parquet");
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("COPY (" + select + ") TO '" + file + "' (COMPRESSION zstd)");
    }
    return Received.from(file);
  }

  @Test
  void bytesAreTheirTextOrElseTheirHex() {
    Received table = Received.from(fault("parquet-binary/table.parquet"));

    assertThat(table.column("smoking")).containsOnly("never", "daily", "weekly", "former");
    assertThat(table.column("sex")).containsOnly("F", "M");
    // The MD5 of "0".
    assertThat(table.column("pid")).startsWith("\\xcfcd208495d565ef66e7dff9f98764da");
    assertThat(Set.copyOf(table.column("pid"))).hasSize(600);
    assertThat(table.remarks).hasSize(3).allMatch(remark -> remark.contains("holds bytes"));
  }

  @Test
  void listsAndRecordsAreLeftOutWithANote() throws SQLException {
    Received table = read("SELECT 1 AS n, [1, 2] AS list, {'a': 1} AS struct, MAP {1: 2} AS map");

    assertThat(table.rows.get(0)).containsExactly(1.0, "", "", "");
    assertThat(table.remarks).hasSize(3).allMatch(remark -> remark.contains("lists or records"));
  }

  @Test
  void datesTimesAndIdsAreText() throws SQLException {
    Received table =
        read(
            """
            SELECT DATE '2020-01-02', TIME '10:00', TIMESTAMP '2020-01-02 03:04',
              INTERVAL '14 months 3 days 2 hours', UUID 'a6e3e122-5ef6-427f-af70-83813f67ee73',
              9007199254740993""");

    assertThat(table.rows.get(0))
        .containsExactly(
            "2020-01-02",
            "10:00:00",
            "2020-01-02T03:04:00",
            "P1Y2M3DT2H",
            "a6e3e122-5ef6-427f-af70-83813f67ee73",
            "9007199254740993");
  }

  @Test
  void rowsAndRepeatedTextCountTowardsTheLimit() {
    assertThatThrownBy(() -> Received.from(fault("parquet-expansion/table.parquet")))
        .isInstanceOf(GramshareException.class)
        .hasMessageContaining("expands to over 200 times");
    assertThatThrownBy(() -> read("SELECT repeat('x', 2000) FROM range(20000)"))
        .hasMessageContaining("expands to over 200 times");
  }

  @Test
  void aFileThatIsCutShortIsRefused() throws IOException {
    byte[] bytes = Files.readAllBytes(fault("parquet-binary/table.parquet"));
    Path half = Files.write(folder.resolve("half.parquet"), Arrays.copyOf(bytes, bytes.length / 2));

    assertThatThrownBy(() -> Received.from(half)).hasMessageContaining("cut short");
  }
}
