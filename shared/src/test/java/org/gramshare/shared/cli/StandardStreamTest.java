package org.gramshare.shared.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.Properties;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandardStreamTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a console under Java 17, Windows 10, sun.stdout.encoding, cp850, IBM850",
    "a console under Java 21, Windows 11, stdout.encoding, cp437, IBM437",
    "a console with the native code page, Windows 11, stdout.encoding, ms1252, windows-1252",
    "a pipe under Java 21, Windows 11, stdout.encoding, Cp1252, UTF-8",
    "a code page that Java lacks, Windows 10, sun.stdout.encoding, cp720, UTF-8",
    "another system's terminal, Linux, sun.stdout.encoding, ANSI_X3.4-1968, UTF-8"
  })
  void onlyAWindowsConsoleGetsItsOwnEncoding(
      String situation, String os, String property, String name, Charset expected) {
    Properties system = new Properties();
    system.setProperty("os.name", os);
    system.setProperty("native.encoding", "Cp1252");
    system.setProperty(property, name);

    assertThat(StandardStream.OUTPUT.encoding(system)).as(situation).isEqualTo(expected);
    assertThat(StandardStream.ERROR.encoding(system)).isEqualTo(UTF_8);
  }
}
