package org.gramshare.analyst.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.PROXY_DECLINED;

import io.grpc.HttpConnectProxiedSocketAddress;
import java.io.IOException;
import java.io.InputStream;
import java.net.Authenticator;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.Socket;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.analyst.trust.Address;
import org.gramshare.shared.GramshareException;

/** A proxy that opens a tunnel on CONNECT. TLS runs through it, from the analyst to the node. */
record HttpProxy(Address address, Optional<PasswordAuthentication> login) {
  private static final int MAX_ANSWER_BYTES = 16_384;
  private static final Pattern STATUS = Pattern.compile("HTTP/1\\.\\d (\\d{3})");
  private static final Pattern URL =
      Pattern.compile(
          "(?i:http://)?(?:(?<user>[^:/]*)(?::(?!//)(?<password>.*))?@)?"
              + "(?<host>\\[[^]]*]|[^:/@]+)(?<port>:\\d+)?/?");

  /** The proxy for a node: by Java's own settings if there are any, or else by the variables. */
  static Optional<HttpProxy> toReach(Address node, Function<String, Optional<String>> variables) {
    Optional<HttpProxy> ofJava = selectedByJava(node);
    if (ofJava.isPresent() || System.getProperty("https.proxyHost") != null) {
      return ofJava;
    }
    String exempt = variables.apply("no_proxy").or(() -> variables.apply("NO_PROXY")).orElse("");
    return NoProxy.covers(exempt, node)
        ? Optional.empty()
        : variables
            .apply("https_proxy")
            .or(() -> variables.apply("HTTPS_PROXY"))
            .map(HttpProxy::parse);
  }

  private static Optional<HttpProxy> selectedByJava(Address node) {
    List<Proxy> proxies;
    try {
      ProxySelector selector = ProxySelector.getDefault();
      proxies = selector == null ? List.of() : selector.select(URI.create("https://" + node));
    } catch (IllegalArgumentException e) {
      throw BAD_OPTION
          .error(node + " is not an address. Run 'gramshare trust CARD --address HOST:PORT'.")
          .because(e);
    }
    if (proxies.isEmpty() || proxies.get(0).type() != Proxy.Type.HTTP) {
      return Optional.empty();
    }
    InetSocketAddress proxy = (InetSocketAddress) proxies.get(0).address();
    return Optional.of(
        new HttpProxy(
            new Address(proxy.getHostString(), proxy.getPort()),
            Optional.ofNullable(
                Authenticator.requestPasswordAuthentication(
                    proxy.getHostString(), null, proxy.getPort(), "https", "", null))));
  }

  /** The text may hold a password, so no failure repeats it. */
  private static HttpProxy parse(String url) {
    Matcher parts = URL.matcher(url.strip());
    if (!parts.matches()) {
      throw malformed();
    }
    try {
      String password = unescape(requireNonNullElse(parts.group("password"), ""));
      return new HttpProxy(
          Address.parse(parts.group("host") + requireNonNullElse(parts.group("port"), ":80")),
          Optional.ofNullable(parts.group("user"))
              .map(user -> new PasswordAuthentication(unescape(user), password.toCharArray())));
    } catch (GramshareException | IllegalArgumentException e) {
      throw malformed();
    }
  }

  private static GramshareException malformed() {
    return BAD_OPTION.error(
        "HTTPS_PROXY is not of the form http://[USER:PASSWORD@]HOST:PORT, the only kind of proxy that Gramshare can use. Correct it, or list the node in NO_PROXY.");
  }

  private static String unescape(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }

  /** The tunnel as gRPC opens it. The node's name is left for the proxy to look up. */
  HttpConnectProxiedSocketAddress tunnel(InetSocketAddress proxy, Address node) {
    return HttpConnectProxiedSocketAddress.newBuilder()
        .setProxyAddress(proxy)
        .setTargetAddress(InetSocketAddress.createUnresolved(node.host(), node.port()))
        .setUsername(login.map(PasswordAuthentication::getUserName).orElse(null))
        .setPassword(login.map(known -> new String(known.getPassword())).orElse(null))
        .build();
  }

  /**
   * Turns a connection to this proxy into a tunnel to the node.
   *
   * @throws GramshareException if the proxy declines
   */
  void openTunnel(Socket socket, Address node) throws IOException {
    String authorization =
        login
            .map(known -> known.getUserName() + ":" + new String(known.getPassword()))
            .map(pair -> Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)))
            .map(token -> "Proxy-Authorization: Basic " + token + "\r\n")
            .orElse("");
    String request =
        "CONNECT %s HTTP/1.1\r\nHost: %s\r\n%s\r\n".formatted(node, node, authorization);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    Matcher status = STATUS.matcher(answer(socket.getInputStream()));
    if (!status.lookingAt()) {
      throw new IOException("The proxy's answer is not HTTP");
    }
    if (!status.group(1).startsWith("2")) {
      String cure =
          status.group(1).equals("407")
              ? "It wants a user and a password that it knows, as in HTTPS_PROXY=http://USER:PASSWORD@HOST:PORT."
              : "Check the address, and ask whether the proxy allows that port. If the node needs no proxy, list it in NO_PROXY.";
      throw PROXY_DECLINED.error(
          "The proxy %s did not connect to %s (HTTP status %s). %s"
              .formatted(address, node, status.group(1), cure));
    }
  }

  /** Reads up to the empty line and no further, since what follows is the node's. */
  private static String answer(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    int next;
    while (head.length() < MAX_ANSWER_BYTES
        && head.indexOf("\r\n\r\n", head.length() - 4) < 0
        && (next = in.read()) >= 0) {
      head.append((char) next);
    }
    return head.toString();
  }
}
