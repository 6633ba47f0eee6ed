package org.gramshare.shared;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The facts of an error or a warning, reduced to what JSON can hold. */
final class Fields {
  private Fields() {}

  /** An unmodifiable copy with one more: a number, a list of texts, or else the value's text. */
  static Map<String, Object> plus(Map<String, Object> fields, String name, Object value) {
    Map<String, Object> more = new LinkedHashMap<>(fields);
    more.put(name, plain(value));
    return Collections.unmodifiableMap(more);
  }

  private static Object plain(Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(String::valueOf).toList();
    }
    return value instanceof Number number && Double.isFinite(number.doubleValue())
        ? number
        : value.toString();
  }
}
