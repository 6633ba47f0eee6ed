package org.gramshare.shared.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import org.gramshare.shared.file.WholeFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTest {
  @Test
  void controlCharactersAreSpelledOut() {
    assertThat(Escapes.terminal("a\033[2Jb\n")).doesNotContain("\033", "\n").contains("001b[2Jb");
  }

  @Test
  void yamlIsNotRetyped() {
    Setting root = Setting.parse("f.yaml", new StringReader("levels: [no, 01, 1.50]"));

    assertThat(root.get("levels").items())
        .extracting(Setting::text)
        .containsExactly("no", "01", "1.50");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a: 1;a: 2|line 2: 'a' is given twice",
        "a: 1;b: 2|line 2: unknown key 'b'",
        "a: x|must be a number",
        "a: [1|not valid YAML",
        "version: 9;a: 1|Upgrade"
      })
  void yamlComplaintsNameTheLine(String text, String complaint) {
    assertThatThrownBy(
            () -> {
              Setting root = Setting.parse("f.yaml", new StringReader(text.replace(';', '\n')));
              root.checkVersion(1);
              root.only(List.of("a")).get("a").number();
            })
        .hasMessageContaining(complaint);
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNothingElse(@TempDir Path folder) {
    Path file = folder.resolve("out");
    WholeFile.write(file, "old");

    assertThatThrownBy(
            () ->
                WholeFile.write(
                    file,
                    out -> {
                      out.write(new byte[1 << 20]);
                      throw new IOException("No space left on device");
                    }))
        .hasMessageContaining("No space left");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out");
  }
}
