package org.gramshare.shared.identity;

import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.gson.JsonObject;
import com.google.protobuf.ByteString;
import java.util.Base64;
import java.util.function.Function;
import org.gramshare.shared.text.JsonFile;

/** What the two kinds of card.json have in common. */
final class CardJson {
  private static final int VERSION = 1;

  private CardJson() {}

  static JsonObject start(String role, String name, ByteString certificate) {
    JsonObject json = JsonFile.versioned(VERSION);
    json.addProperty("role", role);
    json.addProperty("name", name);
    json.addProperty("certificate", encode(certificate));
    return json;
  }

  static <T> T parse(String text, String source, String role, Function<JsonObject, T> convert) {
    return JsonFile.parse(
        text,
        source,
        "a Gramshare card",
        VERSION,
        json -> {
          String found = JsonFile.field(json, "role").getAsString();
          if (!found.equals(role)) {
            throw WRONG_FILE
                .error(
                    "%s is the card of the %s. Give the %s's card.json."
                        .formatted(source, found, role))
                .with("file", source);
          }
          return convert.apply(json);
        });
  }

  static ByteString certificate(JsonObject json) {
    return decode(JsonFile.field(json, "certificate").getAsString());
  }

  static String encode(ByteString bytes) {
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  static ByteString decode(String text) {
    return ByteString.copyFrom(Base64.getDecoder().decode(text));
  }
}
