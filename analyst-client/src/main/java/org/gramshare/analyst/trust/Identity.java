package org.gramshare.analyst.trust;

import static org.gramshare.shared.Reason.NOT_A_HOME;
import static org.gramshare.shared.Reason.WOULD_OVERWRITE;

import java.nio.file.Files;
import java.nio.file.Path;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.shared.text.JsonFile;

/** The analyst's own card and key. */
public record Identity(AnalystCard card, TransportKey key) {
  /** The variable that holds the passphrase of the analyst's key. */
  public static final String PASSPHRASE_VARIABLE = "GRAMSHARE_PASSPHRASE";

  /** The public card in a home. */
  public static Path cardFile(Path home) {
    return home.resolve("card.json");
  }

  /**
   * Makes a new home.
   *
   * @throws GramshareException if the name is not allowed, or the folder is in use or cannot be
   *     written
   */
  public static AnalystCard create(Path home, String name, Passphrase passphrase) {
    Names.check("an analyst", name);
    if (Files.exists(cardFile(home))) {
      throw WOULD_OVERWRITE
          .error(home + " is already a home, and its key is kept. Give another --home.")
          .with("file", home);
    }
    TransportKey key = TransportKey.forAnalyst(name);
    AnalystCard card = new AnalystCard(name, key.certificate());
    WholeFile.writePrivateFolder(
        home,
        draft -> {
          key.write(draft.resolve("key.pem"), passphrase);
          WholeFile.write(cardFile(draft), JsonFile.format(card.toJson()));
        });
    return card;
  }

  /**
   * The card in a home.
   *
   * @throws GramshareException if the folder is not an analyst's home, or its card is damaged
   */
  public static AnalystCard card(Path home) {
    if (!Files.exists(cardFile(home))) {
      throw NOT_A_HOME
          .error(home + " is not an analyst's home. Run 'gramshare init', or give --home.")
          .with("file", home);
    }
    return AnalystCard.read(cardFile(home));
  }

  /**
   * Reads the card and unlocks the key.
   *
   * @throws GramshareException if either is missing or damaged, or the passphrase is missing or
   *     wrong
   */
  public static Identity read(Path home, Passphrase passphrase) {
    AnalystCard card = card(home);
    return new Identity(
        card, TransportKey.read(home.resolve("key.pem"), card.certificate(), passphrase));
  }
}
