package org.gramshare.shared.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Map;

/** Renders the reports' Mustache templates, which escape every value. */
public final class Templates {
  private Templates() {}

  /**
   * Renders a template that lies beside a class. {@code {{>name}}} includes another, or the shared
   * style.
   */
  public static String render(Class<?> owner, String name, Map<String, ?> model) {
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .withFormatter(value -> Escapes.terminal(String.valueOf(value)))
        .withLoader(
            partial ->
                new StringReader(
                    text(partial.equals("report.css") ? Templates.class : owner, partial)))
        .compile(text(owner, name))
        .execute(model);
  }

  private static String text(Class<?> owner, String name) {
    try (InputStream in = requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
