package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.custodian.source.Received.fault;

import com.epam.parso.ColumnFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.gramshare.shared.GramshareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values are those of R's haven, and of as.Date and as.POSIXct from 1960-01-01. */
class SasSourceTest {
  @TempDir Path folder;

  @Test
  void datesArriveAsIsoText() {
    assertThat(Received.from(fault("sas-dates/table.sas7bdat")).rows.get(0))
        .startsWith(
            63.4,
            "male",
            0.0,
            "1948-05-25",
            "2003-05-11",
            "1981-12-11",
            "1943-07-07",
            "1998-06-18",
            "2017-02-20T11:24:08",
            "2017-07-12T00:20:57");
  }

  @ParameterizedTest
  @CsvSource({
    "YYQRD, 8015, 1981-12-11",
    "deudfwkx, 8015, 1981-12-11",
    "WEEKV, -6022, 1943-07-07",
    "NLDATEYM, 8015, 1981-12-11",
    "MINGUO, 8015, 1981-12-11",
    "DTYYQC, 1815438057, 2017-07-12T00:20:57",
    "FRADFDT, 1815438057, 2017-07-12T00:20:57",
    "E8601DN, 1815438057, 2017-07-12T00:20:57",
    "TOD, 1815438057, 2017-07-12T00:20:57",
    "TOD, 3725, 01:02:05",
    "IS8601TM, 3725, 01:02:05",
    "TIME, 129600, PT36H",
    "Z, 42, 0042",
    "BEST, 8015, ''",
    "DAYSFMT, 3, ''"
  })
  void formats(String name, double value, String text) {
    assertThat(SasFormat.of(new ColumnFormat(name)).text(value, 4)).isEqualTo(text);
  }

  @Test
  void aFileThatIsCutShortIsRefused() throws IOException {
    Path whole = fault("sas-truncated/whole.sas7bdat");
    byte[] bytes = Files.readAllBytes(whole);

    assertThat(Received.from(whole).rows).hasSize(3_000);
    assertThatThrownBy(() -> Received.from(fault("sas-truncated/table.sas7bdat")))
        .hasMessageContainingAll("cut short", "1,352 of the 3,000 rows");
    for (int length : new int[] {0, 100, 1_024, 5_000, 20_000, bytes.length - 1}) {
      Path part = Files.write(folder.resolve("part.sas7bdat"), Arrays.copyOf(bytes, length));
      assertThatThrownBy(() -> Received.from(part))
          .isInstanceOf(GramshareException.class)
          .hasMessageContaining("again");
    }
  }

  @Test
  void variableLabelsArePassedOn() throws IOException {
    Path plain = fault("sas-encoding/table.sas7bdat");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(plain)).order(ByteOrder.LITTLE_ENDIAN);
    // Points the label of one column at four bytes of the file's names.
    bytes.putShort(4_152 + 42, (short) 52).putShort(4_152 + 44, (short) 4);
    Path labelled = Files.write(folder.resolve("labelled.sas7bdat"), bytes.array());

    assertThat(Received.from(plain).labels).isEmpty();
    assertThat(Received.from(labelled).labels).isEqualTo(Map.of("town", "died"));
  }

  @Test
  void textWithNoEncodingIsUtf8IfItCanBe() {
    Received table = Received.from(fault("sas-encoding/table.sas7bdat"));

    assertThat(table.column("town")).startsWith("Malmå", "Malmå", "Malmö");
    assertThat(table.column("pol")).startsWith("Муж");
    assertThat(table.remarks).isEmpty();
  }

  @Test
  void otherwiseItIsWindows1252AndBadBytesNeverMergeLevels() throws IOException {
    String bytes =
        Files.readString(fault("sas-encoding/table.sas7bdat"), ISO_8859_1)
            .replaceAll("[ÐÑ][\\x80-\\xbf][ÐÑ][\\x80-\\xbf][ÐÑ][\\x80-\\xbf]", "either")
            .replace("MalmÃ¥", "Malmå ")
            .replace("MalmÃ¶", "Malmö ");
    Path file = Files.writeString(folder.resolve("latin.sas7bdat"), bytes, ISO_8859_1);

    Received guessed = Received.from(file);
    Received misdeclared = Received.from(file, Map.of("encoding", "utf-8"));

    assertThat(guessed.column("town")).startsWith("Malmå", "Malmå", "Malmö");
    assertThat(guessed.remarks).singleElement().asString().contains("Windows-1252");
    assertThat(misdeclared.column("town")).startsWith("Malm\\xE5", "Malm\\xE5", "Malm\\xF6");
    assertThat(misdeclared.remarks).singleElement().asString().contains("not UTF-8");
  }
}
