package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.validation.Failures.assertFails;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client behind a proxy. Its JVM has a hosts file of its own, so no name reaches DNS. */
class ProxyIT {
  /** Only the proxy knows this name. */
  private static final String OUTSIDE = "icu_node.outside.test:7443";

  @TempDir static Path folder;
  private static Ward ward;
  private static Ward.Serving node;
  private static Path hosts;

  @BeforeAll
  static void serve() throws IOException {
    ward = Ward.create(folder, 600);
    node = ward.serve();
    hosts =
        Files.writeString(
            folder.resolve("hosts"), "127.0.0.1 localhost web_proxy.test icu_node.inside.test\n");
  }

  @AfterAll
  static void stop() {
    node.close();
  }

  private static Run datasets(
      Researcher who, String address, String javaOptions, Map<String, String> variables) {
    who.run("trust", ward.hospital().card(), "--address", address).ok();
    ProcessBuilder command = who.command("datasets");
    command
        .environment()
        .keySet()
        .removeIf(name -> name.toLowerCase(Locale.ROOT).endsWith("_proxy"));
    command.environment().putAll(variables);
    return Programs.run(
        Programs.with("JAVA_OPTS", "-Djdk.net.hosts.file=" + hosts + " " + javaOptions, command));
  }

  @Test
  void httpsProxyIsUsedWithItsLogin() throws IOException {
    try (ConnectProxy proxy = new ConnectProxy(OUTSIDE, node.server().port(), "alice:se/cret")) {
      String url = "http://alice:se%2Fcret@web_proxy.test:" + proxy.port();

      assertThat(datasets(ward.alice(), OUTSIDE, "", Map.of("HTTPS_PROXY", url)).ok().out())
          .contains("icu");
      assertThat(proxy.asked()).containsExactly(OUTSIDE);
      Run wrong =
          datasets(ward.alice(), OUTSIDE, "", Map.of("https_proxy", url.replace("%2F", "")));
      assertFails(wrong, 5, "The proxy web_proxy.test", "407", "USER:PASSWORD");
      assertThat(wrong.err()).doesNotContain("secret");
    }
  }

  @Test
  void anUnknownCardIsNamedThroughJavasProxy() throws IOException {
    try (ConnectProxy proxy = new ConnectProxy(OUTSIDE, node.server().port(), "")) {
      String options = "-Dhttps.proxyHost=127.0.0.1 -Dhttps.proxyPort=" + proxy.port();

      assertFails(
          datasets(Researcher.create(folder, "bob"), OUTSIDE, options, Map.of()),
          3,
          "does not know your card");
    }
  }

  @Test
  void aHostInNoProxyIsReachedDirectly() throws IOException {
    try (ConnectProxy proxy = new ConnectProxy(OUTSIDE, node.server().port(), "")) {
      Map<String, String> variables =
          Map.of("HTTPS_PROXY", "127.0.0.1:" + proxy.port(), "NO_PROXY", ".inside.test");
      String inside = "icu_node.inside.test:" + node.server().port();

      assertThat(datasets(ward.alice(), inside, "", variables).ok().out()).contains("icu");
      assertThat(proxy.asked()).isEmpty();
    }
  }
}
