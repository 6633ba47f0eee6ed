package org.gramshare.shared.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CsvTest {
  private static String line(String... cells) {
    return Csv.text(List.of(List.of(cells)));
  }

  @Test
  void noCellCanRunInASpreadsheet() {
    assertThat(line("=1+1", "@x", " +y", "-2+3", "=a,b"))
        .isEqualTo("'=1+1,'@x,' +y,'-2+3,\"'=a,b\"\n");
  }

  @Test
  void aSemicolonCannotStartANewCell() {
    assertThat(line("a;=1+1")).isEqualTo("\"a;=1+1\"\n");
  }

  @Test
  void numbersStayNumbers() {
    assertThat(line("-1.5e-3", "+2", "-.5", "-1.0E10")).isEqualTo("-1.5e-3,+2,-.5,-1.0E10\n");
  }

  @Test
  void onlyWhatNeedsQuotesHasThem() {
    assertThat(line("#1", "", " a ", "a,b", "a\"b")).isEqualTo("#1,, a ,\"a,b\",\"a\"\"b\"\n");
  }

  @Test
  void aRecordIsAlwaysOneLine() {
    assertThat(line("a\r\nb", "\t=1")).isEqualTo("a\\u000d\\u000ab,'\\u0009=1\n");
  }

  @Test
  void aStreamGetsTheSameTextInUtf8() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Csv.write(Stream.of(List.of("größe", "=x"), List.of("1", "2")), out);

    assertThat(out.toString(UTF_8)).isEqualTo("größe,'=x\n1,2\n");
  }

  @Test
  void aFullDiskIsTheStreamsOwnFailure() {
    IOException full = new IOException("No space left on device");
    OutputStream out =
        new OutputStream() {
          @Override
          public void write(int unused) throws IOException {
            throw full;
          }
        };

    assertThatIOException()
        .isThrownBy(() -> Csv.write(Stream.generate(() -> List.of("cell")), out))
        .isSameAs(full);
  }
}
