package org.gramshare.shared.text;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Map;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;

/** Errors, warnings and notes as JSON: a type, a reason's code, the message and its fields. */
public final class MessageJson {
  private MessageJson() {}

  /** An error, with its exit code. */
  public static JsonObject of(GramshareException failure) {
    return ofError(
        failure.reason().code(), failure.getMessage(), failure.fields(), failure.kind().exitCode());
  }

  /** A warning. */
  public static JsonObject of(Warning warning) {
    return coded("warning", warning.reason().code(), warning.message(), warning.fields());
  }

  /** An error by its parts, as for a fault of the program itself, which has no {@code Reason}. */
  public static JsonObject ofError(
      String code, String message, Map<String, Object> fields, int exitCode) {
    JsonObject json = coded("error", code, message, fields);
    json.addProperty("exit_code", exitCode);
    return json;
  }

  /** Progress or a remark, which has no reason. */
  public static JsonObject ofNote(String message) {
    JsonObject json = new JsonObject();
    json.addProperty("type", "note");
    json.addProperty("message", message);
    return json;
  }

  private static JsonObject coded(
      String type, String code, String message, Map<String, Object> fields) {
    JsonObject json = new JsonObject();
    json.addProperty("type", type);
    json.addProperty("reason", code);
    json.addProperty("message", message);
    JsonObject values = new JsonObject();
    fields.forEach((name, value) -> values.add(name, value(value)));
    json.add("fields", values);
    return json;
  }

  private static JsonElement value(Object value) {
    if (value instanceof List<?> items) {
      return JsonFile.array(items.stream().map(String::valueOf).toList());
    }
    return value instanceof Number number
        ? new JsonPrimitive(number)
        : new JsonPrimitive(value.toString());
  }
}
