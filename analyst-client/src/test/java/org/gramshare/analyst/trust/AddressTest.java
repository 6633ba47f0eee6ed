package org.gramshare.analyst.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.analyst.Refusals.assertRefused;
import static org.gramshare.shared.Reason.BAD_OPTION;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "node.example.org:7443, node.example.org, 7443",
    "127.0.0.1:1, 127.0.0.1, 1",
    "[::1]:65535, ::1, 65535"
  })
  void anAddressIsReadAndWrittenBack(String text, String host, int port) {
    assertThat(Address.parse(text)).isEqualTo(new Address(host, port)).hasToString(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "node",
        "node:",
        ":7443",
        "node:0",
        "node:65536",
        "node:-1",
        "node:99999999999",
        "::1:7443",
        "https://node:7443",
        "user@node:7443",
        "node:7443/path",
        "node:7443\n"
      })
  void anythingElseIsRefused(String text) {
    assertRefused(BAD_OPTION, () -> Address.parse(text));
  }
}
