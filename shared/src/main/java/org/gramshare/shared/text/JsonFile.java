package org.gramshare.shared.text;

import static org.gramshare.shared.Reason.NEWER_FORMAT;
import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;

/** A JSON file that Gramshare wrote, with a format version. */
public final class JsonFile {

  /**
   * Far above any file that Gramshare writes, so that a table named by mistake is not read whole.
   */
  private static final long MAX_BYTES = 16 << 20;

  private JsonFile() {}

  /** A new object that starts with its format version. */
  public static JsonObject versioned(int version) {
    JsonObject json = new JsonObject();
    json.addProperty("version", version);
    return json;
  }

  /**
   * The text of a file of modest size.
   *
   * @throws GramshareException if it cannot be read, is too large, or is not UTF-8
   */
  public static String text(Path file) {
    try {
      if (Files.size(file) > MAX_BYTES) {
        throw WRONG_FILE
            .error(file + " is too large. Check that it is the right file.")
            .with("file", file);
      }
      return Files.readString(file);
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  /**
   * Parses text and converts it. A missing or mistyped field becomes a complaint that {@code
   * source} is not {@code what}.
   *
   * @throws GramshareException with that complaint, or if the text is of a newer version
   */
  public static <T> T parse(
      String text, String source, String what, int newestVersion, Function<JsonObject, T> convert) {
    try {
      JsonObject json = JsonParser.parseString(text).getAsJsonObject();
      if (field(json, "version").getAsInt() > newestVersion) {
        throw NEWER_FORMAT
            .error(source + " is from a newer Gramshare. Upgrade to read it.")
            .with("file", source);
      }
      return convert.apply(json);
    } catch (JsonParseException
        | IllegalStateException
        | IllegalArgumentException
        | UnsupportedOperationException e) {
      throw WRONG_FILE
          .error(source + " is not " + what + ", or is damaged. Check that it is the right file.")
          .with("file", source)
          .because(e);
    }
  }

  /**
   * A field that {@link #parse} requires.
   *
   * @throws JsonParseException if it is missing
   */
  public static JsonElement field(JsonObject json, String name) {
    JsonElement value = json.get(name);
    if (value == null) {
      throw new JsonParseException("No field " + name);
    }
    return value;
  }

  /**
   * A required list of strings.
   *
   * @throws JsonParseException if it is missing
   */
  public static List<String> strings(JsonObject json, String name) {
    return field(json, name).getAsJsonArray().asList().stream()
        .map(JsonElement::getAsString)
        .toList();
  }

  /** A list of strings. */
  public static JsonArray array(Collection<String> strings) {
    JsonArray array = new JsonArray();
    strings.forEach(array::add);
    return array;
  }

  /** Indented text that ends in a line break. */
  public static String format(JsonElement json) {
    return format(json, "  ");
  }

  /** The same on one line. */
  public static String line(JsonElement json) {
    return format(json, "");
  }

  private static String format(JsonElement json, String indent) {
    StringWriter text = new StringWriter();
    JsonWriter writer = new JsonWriter(text);
    writer.setIndent(indent);
    try {
      write(json, writer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  /** Walks the tree directly, which starts faster than Gson's reflective machinery. */
  private static void write(JsonElement json, JsonWriter out) throws IOException {
    if (json instanceof JsonObject object) {
      out.beginObject();
      for (Map.Entry<String, JsonElement> entry : object.entrySet()) {
        write(entry.getValue(), out.name(entry.getKey()));
      }
      out.endObject();
    } else if (json instanceof JsonArray array) {
      out.beginArray();
      for (JsonElement item : array) {
        write(item, out);
      }
      out.endArray();
    } else if (json.isJsonNull()) {
      out.nullValue();
    } else if (json.getAsJsonPrimitive().isString()) {
      out.value(json.getAsString());
    } else if (json.getAsJsonPrimitive().isBoolean()) {
      out.value(json.getAsBoolean());
    } else {
      out.value(Double.isFinite(json.getAsDouble()) ? json.getAsNumber() : null);
    }
  }
}
