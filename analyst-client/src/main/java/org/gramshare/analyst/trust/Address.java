package org.gramshare.analyst.trust;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;

/** Where a node listens. */
public record Address(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:\\[([0-9A-Fa-f:.]+)]|([A-Za-z0-9._-]+)):(\\d{1,5})");

  /**
   * Reads HOST:PORT.
   *
   * @throws GramshareException if it has another form, or the port is not from 1 to 65,535
   */
  public static Address parse(String text) {
    Matcher parts = FORM.matcher(text);
    int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    if (port < 1 || port > 65_535) {
      throw BAD_OPTION.error(
          "'"
              + text
              + "' is not an address. Write it as HOST:PORT, such as node.example.org:7443.");
    }
    return new Address(Objects.requireNonNullElse(parts.group(1), parts.group(2)), port);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
