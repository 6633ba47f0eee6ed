package org.gramshare.analyst.trust;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.NODE_NOT_PINNED;
import static org.gramshare.shared.Reason.WRONG_NODE;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.file.FileLocks;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.text.JsonFile;

/**
 * The pinned nodes, one file each, and the distrusted keys. Safe for many threads and processes.
 */
public final class TrustStore {
  private static final int VERSION = 1;
  private static final Pattern FINGERPRINT = Pattern.compile("SHA256:[A-Za-z0-9+/]{43}");

  private final Path folder;
  private final Path distrustFile;

  /** The store in an analyst's home, which need not exist for reading. */
  public TrustStore(Path home) {
    this.folder = home.resolve("nodes");
    this.distrustFile = home.resolve("distrusted.json");
  }

  /**
   * Pins a card. One that the pinned card did not endorse needs {@code replace}.
   *
   * @param forgetLog whether to accept whatever log the node shows next, as after a restore
   * @throws GramshareException if it needs {@code replace}, or the record cannot be read or written
   */
  public PinnedNode pin(
      NodeCard card, Optional<Address> address, boolean replace, boolean forgetLog) {
    return locked(
        card.name(),
        () -> {
          Optional<PinnedNode> old = find(card.name());
          boolean continues = old.isPresent() && card.continues(old.get().card());
          if (old.isPresent() && !continues && !replace) {
            throw WRONG_NODE
                .error(
                    ("Another card is pinned for %s (%s), and it does not endorse this one (%s). Check the fingerprint"
                            + " with the steward, then add --replace.")
                        .formatted(card.name(), old.get().card().fingerprint(), card.fingerprint()))
                .with("node", card.name());
          }
          Optional<PinnedNode> kept =
              old.filter(node -> continues && !forgetLog)
                  .filter(
                      node ->
                          node.chain().startsWith(card.chain())
                              || card.chain().startsWith(node.chain()));
          return save(
              new PinnedNode(
                  card,
                  address.or(() -> old.flatMap(PinnedNode::address)),
                  kept.map(node -> node.chain().follow(card.chain().endorsements()))
                      .orElse(card.chain()),
                  kept.map(PinnedNode::checkpoint).orElse(""),
                  distrusted()));
        });
  }

  /**
   * Replaces a pinned node's record, with no other update in between.
   *
   * @throws GramshareException if the node is not pinned, or its record cannot be read or written
   */
  public PinnedNode update(String name, UnaryOperator<PinnedNode> change) {
    return locked(
        name,
        () -> {
          PinnedNode before = get(name);
          PinnedNode after = change.apply(before);
          return after.equals(before) ? before : save(after);
        });
  }

  /**
   * Stops accepting a signing key, or every key on the card with that fingerprint. Returns whose it
   * is.
   *
   * @throws GramshareException if it is no fingerprint, or a record cannot be read or written
   */
  public List<String> distrust(String fingerprint) {
    if (!FINGERPRINT.matcher(fingerprint).matches()) {
      throw BAD_OPTION.error(
          "'"
              + fingerprint
              + "' is not a fingerprint. Copy one that starts with SHA256: from 'gramshare verify'.");
    }
    return locked(
        "",
        () -> {
          Set<String> keys = new TreeSet<>(distrusted());
          keys.add(fingerprint);
          List<String> owners = new ArrayList<>();
          for (PinnedNode node : all()) {
            if (node.card().fingerprint().equals(fingerprint)) {
              node.card().chain().keys().forEach(key -> keys.add(key.fingerprint()));
              owners.add(node.name());
            } else if (node.chain().keys().stream()
                .anyMatch(key -> key.fingerprint().equals(fingerprint))) {
              owners.add(node.name());
            }
          }
          JsonObject json = JsonFile.versioned(VERSION);
          json.add("keys", JsonFile.array(keys));
          WholeFile.write(distrustFile, JsonFile.format(json));
          return owners;
        });
  }

  /**
   * The fingerprints of the distrusted keys.
   *
   * @throws GramshareException if their file is damaged
   */
  public Set<String> distrusted() {
    return Files.exists(distrustFile)
        ? read(distrustFile, json -> Set.copyOf(JsonFile.strings(json, "keys")))
        : Set.of();
  }

  /**
   * A node that must be pinned.
   *
   * @throws GramshareException if it is not, or its record is damaged
   */
  public PinnedNode get(String name) {
    return find(name)
        .orElseThrow(
            () ->
                NODE_NOT_PINNED
                    .error(
                        "No card is pinned for a node '%.80s'. Get its card.json from the steward, and run 'gramshare trust'."
                            .formatted(name))
                    .with("node", name));
  }

  /**
   * A node, if it is pinned.
   *
   * @throws GramshareException if a record in the home is damaged
   */
  public Optional<PinnedNode> find(String name) {
    if (!Names.isValid(name) || !Files.exists(file(name))) {
      return Optional.empty();
    }
    return Optional.of(
        read(
            file(name),
            json -> {
              NodeCard card = NodeCard.fromJson(JsonFile.field(json, "card").getAsJsonObject());
              return new PinnedNode(
                  card,
                  Optional.ofNullable(json.get("address"))
                      .map(address -> Address.parse(address.getAsString())),
                  card.chain().follow(NodeCard.endorsementsFromJson(json)),
                  JsonFile.field(json, "checkpoint").getAsString(),
                  distrusted());
            }));
  }

  /**
   * Every pinned node, by name.
   *
   * @throws GramshareException if a record in the home is damaged
   */
  public List<PinnedNode> all() {
    String[] files = Objects.requireNonNullElse(folder.toFile().list(), new String[0]);
    return Arrays.stream(files)
        .filter(file -> file.endsWith(".json"))
        .sorted()
        .flatMap(file -> find(file.substring(0, file.length() - ".json".length())).stream())
        .toList();
  }

  private PinnedNode save(PinnedNode node) {
    JsonObject json = JsonFile.versioned(VERSION);
    json.add("card", node.card().toJson());
    node.address().ifPresent(address -> json.addProperty("address", address.toString()));
    json.add("endorsements", NodeCard.endorsementsToJson(node.chain()));
    json.addProperty("checkpoint", node.checkpoint());
    WholeFile.write(file(node.name()), JsonFile.format(json));
    return node;
  }

  private static <T> T read(Path file, Function<JsonObject, T> convert) {
    return JsonFile.parse(
        JsonFile.text(file), file.toString(), "a record of trust", VERSION, convert);
  }

  private <T> T locked(String name, Supplier<T> work) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw FileErrors.cannot("write", folder, e);
    }
    return FileLocks.holding(folder.resolve(name + ".lock"), work);
  }

  private Path file(String name) {
    return folder.resolve(name + ".json");
  }
}
