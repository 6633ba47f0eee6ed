package org.gramshare.shared.text;

import static java.util.stream.Collectors.joining;

/** Keeps names and levels, which come from other people, as plain text on a terminal. */
public final class Escapes {
  private Escapes() {}

  /** Spells out control characters, so that text cannot move the cursor or reorder a line. */
  public static String terminal(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean reorders = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
      if (Character.isISOControl(c) || reorders) {
        safe.append("\\u%04x".formatted((int) c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  /** As {@link #terminal}, keeping the line breaks. */
  public static String terminalLines(String text) {
    return text.lines().map(Escapes::terminal).collect(joining("\n"));
  }
}
