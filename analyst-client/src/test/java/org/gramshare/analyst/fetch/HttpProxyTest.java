package org.gramshare.analyst.fetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.PasswordAuthentication;
import java.util.Map;
import java.util.Optional;
import org.gramshare.analyst.trust.Address;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which proxy the variables choose. Nothing here looks up a name or opens a socket. */
class HttpProxyTest {
  private static Optional<HttpProxy> chosen(String node, Map<String, String> variables) {
    return HttpProxy.toReach(Address.parse(node), name -> Optional.ofNullable(variables.get(name)));
  }

  private static HttpProxy parsed(String url) {
    return chosen("node.test:7443", Map.of("HTTPS_PROXY", url)).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.ward.test:7443     | ''                      | true
          a.ward.test:7443     | *                       | false
          a.ward.test:7443     | other.test, WARD.test   | false
          a.ward.test:7443     | .ward.test              | false
          a.ward.test:7443     | *.ward.test             | false
          a.ward.test.:7443    | a.ward.test             | false
          steward.test:7443    | ward.test               | true
          a.ward.test:7443     | ward.test:7443          | false
          a.ward.test:7443     | ward.test:443           | true
          192.0.2.7:7443       | 192.0.2.7               | false
          192.0.2.7:7443       | 2.7                     | true
          192.0.2.7:7443       | 192.0.2.0/29            | false
          192.0.2.8:7443       | 192.0.2.0/29            | true
          [2001:db8::1]:7443   | 2001:db8::/32           | false
          [2001:db8::1]:7443   | [2001:db8:0::1]:7443    | false
          localhost:7443       | ''                      | false
          127.0.0.2:7443       | ''                      | false
          [::1]:7443           | ''                      | false
          """)
  void noProxyExempts(String node, String list, boolean proxied) {
    assertThat(chosen(node, Map.of("https_proxy", "proxy.test:3128", "NO_PROXY", list)).isPresent())
        .isEqualTo(proxied);
  }

  @ParameterizedTest
  @CsvSource({
    "http://proxy.test:3128/, proxy.test:3128",
    "web_proxy.test:8080, web_proxy.test:8080",
    "HTTP://proxy.test, proxy.test:80",
    "http://[::1]:3128, [::1]:3128"
  })
  void readsTheUsualSpellings(String url, String address) {
    assertThat(parsed(url).address()).hasToString(address);
  }

  @Test
  void unescapesTheLogin() {
    PasswordAuthentication login =
        parsed("http://ward%5Calice:a+b%2F:@c@proxy.test:3128").login().orElseThrow();

    assertThat(login.getUserName()).isEqualTo("ward\\alice");
    assertThat(new String(login.getPassword())).isEqualTo("a+b/:@c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "socks5://alice:secret@proxy.test:1080",
        "https://alice:secret@proxy.test",
        "http://alice:secret%@proxy.test:3128",
        "http://alice:secret@proxy.test:99999",
        "http://alice:secret"
      })
  void refusesAnyOtherWithoutRepeatingIt(String url) {
    assertThatThrownBy(() -> parsed(url))
        .hasMessageContaining("HTTPS_PROXY is not")
        .hasMessageNotContaining("secret")
        .hasNoCause();
  }
}
