package org.gramshare.shared.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Properties;

/** A stream that the process prints to. */
enum StandardStream {
  OUTPUT("stdout.encoding"),
  ERROR("stderr.encoding");

  private final String property;

  StandardStream(String property) {
    this.property = property;
  }

  /** UTF-8, except to a Windows console, which shows any bytes by its own code page. */
  Charset encoding(Properties system) {
    // Java 17 names an encoding only for a console. From 19 on, a file or a pipe has the native
    // one, which is never spelt as a console's is.
    String name = system.getProperty("sun." + property, system.getProperty(property));
    if (!system.getProperty("os.name", "").startsWith("Windows")
        || name == null
        || name.equals(system.getProperty("native.encoding"))) {
      return UTF_8;
    }
    try {
      // Java has no charset by the names that it gives to these code pages.
      return Charset.forName(name.replaceFirst("^ms125", "windows-125"));
    } catch (IllegalArgumentException unknown) {
      return UTF_8;
    }
  }
}
