package org.gramshare.custodian.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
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
}
