package org.gramshare.shared;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Trouble that does not stop the work.
 *
 * @param reason why, for programs
 * @param message what is wrong and what to do, for people; it may be reworded
 * @param fields what it is about, such as a "site"; each is a string, a number or a list of strings
 */
public record Warning(WarningReason reason, String message, Map<String, Object> fields) {
  /** Copies the fields. */
  public Warning {
    fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
  }

  /** This warning with one more field. A value is a number, a collection, or else text. */
  public Warning with(String field, Object value) {
    return new Warning(reason, message, Fields.plus(fields, field, value));
  }

  /** This warning, as one about a named model, dataset or the like. The name starts the message. */
  public Warning about(String field, String name) {
    return new Warning(reason, name + ": " + message, fields).with(field, name);
  }

  /** The message. */
  @Override
  public String toString() {
    return message;
  }
}
