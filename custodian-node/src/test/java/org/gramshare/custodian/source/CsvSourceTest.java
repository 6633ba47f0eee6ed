package org.gramshare.custodian.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.custodian.source.Received.fault;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.gramshare.shared.GramshareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvSourceTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("table.csv"), text);
  }

  /** A quote anywhere selects the parser, and without one the lines are cut up directly. */
  @ParameterizedTest
  @ValueSource(strings = {"a", "\"a\""})
  void codesArriveAsTheyAreWritten(String ward) throws IOException {
    Path file =
        file(
            "ward;icd;padded;kg\n%s;250.1;042;3,5\nb; 250.10 ;007.1;3,312\nb;1.234;042.10;0,5\n"
                .formatted(ward));

    Received table = new Received("icd").read(file, Map.of());

    assertThat(table.column("icd")).containsExactly("250.1", "250.10", "1.234");
    assertThat(table.column("padded")).containsExactly("042", "007.1", "042.10");
    assertThat(table.column("kg")).containsExactly(3.5, 3.312, 0.5);
  }

  @Test
  void anotherColumnsCommasDoNotMakeKilogramsThousands() {
    Path file = fault("point-read-as-thousands/table.csv");

    assertThatThrownBy(() -> Received.from(file))
        .isInstanceOf(GramshareException.class)
        .hasMessageContainingAll("'birth_kg'", "ambiguous", "Row 2", "'3.298'", "point-columns");
    Received table = Received.from(file, Map.of("point-columns", "birth_kg"));
    assertThat(table.rows.get(0)).containsExactly(70.0, 0.0, 36.6, 3.298);
    assertThat(table.remarks).isEmpty();
    assertThat(Received.from(file, Map.of("comma-columns", "temp, birth_kg")).rows.get(0))
        .containsExactly(70.0, 0.0, 36.6, 3298.0);
    assertThat(Received.from(file, Map.of("decimal", "comma")).remarks)
        .singleElement()
        .asString()
        .contains("'birth_kg' was read as 3298");
    assertThatThrownBy(() -> Received.from(file, Map.of("point-columns", "birth")))
        .hasMessageContaining("'birth', which is not a column");
  }

  @Test
  void aReceiverMayDoWithoutAnAmbiguousColumn() {
    Received table =
        new Received() {
          @Override
          public void ambiguous(int column, String sentence) {
            remarks.add(names.get(column));
          }
        }.read(fault("point-read-as-thousands/table.csv"), Map.of());

    assertThat(table.remarks).containsExactly("birth_kg");
    assertThat(table.column("temp")).startsWith(36.6, 37.2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a;kg\n36.6;3,312\n37.1;2,920\n",
        "a\tkg\n36,6\t3.312\n37,1\t2.920\n",
        "a;kg\n36,6;3.312\n37,1;2,9\n",
        "a,kg\n36.6,\"3,312\"\n37.1,2.9\n",
        "a;b;c;kg\n36,6;1,5;0.5;3,312\n37,1;1,5;0.7;2,920\n"
      })
  void thousandsAreNeverInferredFromOtherCellsDecimals(String text) throws IOException {
    Path file = file(text);

    assertThatThrownBy(() -> Received.from(file)).hasMessageContainingAll("'kg'", "ambiguous");
  }

  @Test
  void aColumnsOwnCellsSettleIt() throws IOException {
    Received table =
        Received.from(file("temp;kg;cost\n36,6;3.312;1.250\n37,1;2.92;2.417,5\n36,9;3;980\n"));

    assertThat(table.column("temp")).containsExactly(36.6, 37.1, 36.9);
    assertThat(table.column("kg")).containsExactly(3.312, 2.92, 3.0);
    assertThat(table.column("cost")).containsExactly(1250.0, 2417.5, 980.0);
    assertThat(table.remarks).singleElement().asString().contains("Each was read by its own");
  }

  @Test
  void cellsBeyondThePreviewAreJudgedToo() throws IOException {
    String start = "temp;kg\n" + "36,6;\n".repeat(300) + "36,6;3.312\n";

    assertThatThrownBy(() -> Received.from(file(start))).hasMessageContaining("Row 302 has");
    assertThat(Received.from(file(start + "37,0;2.92\n")).column("kg")).endsWith(3.312, 2.92);
  }

  @Test
  void quotedThousandsAmongCommasAreReadWithANote() throws IOException {
    Received table = Received.from(file("age,cost\n61.5,\"2,417\"\n70,980\n"));

    assertThat(table.column("cost")).containsExactly(2417.0, 980.0);
    assertThat(table.remarks).singleElement().asString().contains("read as 2417", "comma-columns");
  }

  @Test
  void anUnclosedQuoteIsRefusedByItsRow() throws IOException {
    assertThatThrownBy(() -> Received.from(fault("csv-unclosed-quote/table.csv")))
        .isInstanceOf(GramshareException.class)
        .hasMessageContainingAll("Row 401 of", "unclosed quote");
    Path padded = file("age,note\n60, \"a\" \n61,\"b\n62,c\n");
    assertThatThrownBy(() -> Received.from(padded)).hasMessageContaining("Row 3 of");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "age,died,note\n60,0,a\n61,1,\"better\n62,0,b\n63,1,height 5 ft 2\"\n64,0,c\n",
        "age,note,died\r\n60,a,0\r\n61,\",1\r\n62,\",0\r\n64,c,0\r\n",
        "note; age; died\na; 60; 0\n\"b; 61; 1\nc\"; 62; 0\nd; 64; 0\n"
      })
  void twoStrayQuotesDoNotSwallowTheRowsBetweenThem(String text) throws IOException {
    Path file = file(text);

    assertThatThrownBy(() -> Received.from(file))
        .hasMessageContainingAll("Row 3 of", "stray quotes", "multiline-cells");
    assertThat(Received.from(file, Map.of("multiline-cells", "true")).rows).hasSize(3);
  }

  @Test
  void proseOfSeveralLinesIsOneCell() throws IOException {
    String note = "Seen today.\nPale, tired, thin.\nBetter, eating, walking";

    assertThat(Received.from(file("age,died,note\n60,0,\"" + note + "\"\n61,1,b\n")).column("note"))
        .containsExactly(note, "b");
  }

  @Test
  void aQuotedCellMayEndInACarriageReturn() throws IOException {
    Path file = fault("csv-stale-cr/table.csv");

    Received table = Received.from(file);

    assertThat(table.rows).hasSize(Files.readString(file).split("\n", -1).length - 2);
    assertThat(table.rows).startsWith(List.of(57.0, 0.0, "a"), List.of(70.0, 1.0, "b"));
  }

  @Test
  void joinedGzipsAreReadWholeOrRefused() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    int join = 0;
    for (String part : List.of("age,died\n60,0\n", "61,1\n")) {
      join = joined.size();
      try (OutputStream gzip = new GZIPOutputStream(joined)) {
        gzip.write(part.getBytes(StandardCharsets.UTF_8));
      }
    }
    Path file = Files.write(folder.resolve("table.csv.gz"), joined.toByteArray());

    assertThat(Received.from(file).column("age")).containsExactly(60.0, 61.0);
    for (int length = join + 1; length < joined.size(); length++) {
      Files.write(file, Arrays.copyOf(joined.toByteArray(), length));
      assertThatThrownBy(() -> Received.from(file)).hasMessageContaining("cut short");
    }
  }
}
