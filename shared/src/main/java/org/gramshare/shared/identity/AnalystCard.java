package org.gramshare.shared.identity;

import com.google.gson.JsonObject;
import com.google.protobuf.ByteString;
import java.nio.file.Path;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.text.JsonFile;

/**
 * An analyst's public identity, which a grant pins.
 *
 * @param name the analyst's name
 * @param certificate their TLS certificate, as DER
 */
public record AnalystCard(String name, ByteString certificate) {
  /**
   * Checks the name.
   *
   * @throws GramshareException if it cannot be a name
   */
  public AnalystCard {
    Names.check("an analyst", name);
  }

  /**
   * Reads a card file.
   *
   * @throws GramshareException if the file cannot be read, or is damaged, from a newer version, or
   *     not an analyst's card
   */
  public static AnalystCard read(Path file) {
    return parse(JsonFile.text(file), file.toString());
  }

  /**
   * Reads a card's text.
   *
   * @throws GramshareException if it is damaged, from a newer version, or not an analyst's card
   */
  public static AnalystCard parse(String text, String source) {
    return CardJson.parse(
        text,
        source,
        "analyst",
        json ->
            new AnalystCard(
                JsonFile.field(json, "name").getAsString(), CardJson.certificate(json)));
  }

  /** The card as JSON. */
  public JsonObject toJson() {
    return CardJson.start("analyst", name, certificate);
  }

  /** What people compare: the certificate's hash. */
  public String fingerprint() {
    return Sha256.fingerprint(certificate);
  }
}
