package org.gramshare.analyst.fetch;

import io.grpc.netty.shaded.io.netty.util.NetUtil;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.analyst.trust.Address;

/** The hosts that are reached without a proxy. No name is looked up to decide. */
final class NoProxy {
  /** A proxy's loopback is not the analyst's. */
  private static final String LOOPBACK = "localhost,127.0.0.0/8,::1";

  private static final Pattern SEPARATOR = Pattern.compile("[,\\s]+");
  private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):(\\d{1,5})");
  private static final Pattern NETWORK = Pattern.compile("([^/]+)(?:/(\\d{1,3}))?");

  private NoProxy() {}

  /**
   * Whether a NO_PROXY list covers the address. An entry is *, a domain with all that is under it,
   * an IP address or a CIDR block, and may end in :PORT.
   */
  static boolean covers(String list, Address address) {
    return SEPARATOR
        .splitAsStream(LOOPBACK + "," + list.toLowerCase(Locale.ROOT))
        .anyMatch(entry -> matches(entry, address));
  }

  private static boolean matches(String entry, Address address) {
    Matcher withPort = WITH_PORT.matcher(entry);
    if (withPort.matches()) {
      return Integer.parseInt(withPort.group(2)) == address.port()
          && matches(withPort.group(1), address);
    }
    if (entry.equals("*")) {
      return true;
    }
    byte[] ip = NetUtil.createByteArrayFromIpAddressString(address.host());
    if (ip != null) {
      return inNetwork(entry, ip);
    }
    String host = address.host().toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
    return ("." + host).endsWith("." + entry.replaceAll("^\\*?\\.|\\.$", ""));
  }

  private static boolean inNetwork(String entry, byte[] ip) {
    Matcher parts = NETWORK.matcher(entry);
    byte[] network =
        parts.matches() ? NetUtil.createByteArrayFromIpAddressString(parts.group(1)) : null;
    if (network == null || network.length != ip.length) {
      return false;
    }
    int freeBits = parts.group(2) == null ? 0 : 8 * ip.length - Integer.parseInt(parts.group(2));
    return new BigInteger(1, network).xor(new BigInteger(1, ip)).bitLength() <= freeBits;
  }
}
