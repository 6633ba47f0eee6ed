package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.ALTERED_PLAN;
import static org.gramshare.shared.Reason.INVALID_DATA;
import static org.gramshare.shared.Reason.NEWER_FORMAT;
import static org.gramshare.shared.Reason.TOO_LARGE;
import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.protobuf.ByteString;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.PlanMessage;
import org.gramshare.v1.SignedPlanMessage;
import org.jspecify.annotations.Nullable;

/**
 * A plan, as the holder of its card's key signed it. There is no other kind. That the card is the
 * analyst's own is for people to confirm, by its fingerprint. Immutable.
 */
public final class SignedPlan {
  private static final ByteString MAGIC = ByteString.copyFromUtf8("GSP");
  private static final ByteString START = MAGIC.concat(ByteString.copyFrom(new byte[] {1}));

  /** Room for the most columns that a release can have. Each release under it holds a copy. */
  private static final int MOST_BYTES = 1 << 20;

  private final Plan plan;
  private final ByteString id;
  private final ByteString bytes;

  private SignedPlan(Plan plan, ByteString id, ByteString bytes) {
    this.plan = plan;
    this.id = id;
    this.bytes = bytes;
  }

  /**
   * Signs a plan with the key of its analyst's card.
   *
   * @throws GramshareException if no node would read it
   */
  public static SignedPlan sign(Plan plan, TransportKey key) {
    Envelope envelope =
        Dsse.PLAN.sign(
            PlanCodec.encode(plan).toByteString(), plan.analyst().fingerprint(), key::sign);
    return open(
        START.concat(
            SignedPlanMessage.newBuilder()
                .setCertificate(key.certificate())
                .setEnvelope(envelope)
                .build()
                .toByteString()),
        "The plan");
  }

  /** Whether a file starts as a plan does. */
  public static boolean isPlan(Path file) {
    return start(file, MAGIC.size()).equals(MAGIC);
  }

  /**
   * Reads a .plan file.
   *
   * @throws GramshareException if it cannot be read, is something else, was altered, or asks for
   *     what no release can hold
   */
  public static SignedPlan read(Path file) {
    try {
      return open(start(file, MOST_BYTES + 1), file.toString());
    } catch (GramshareException e) {
      throw e.with("file", file);
    }
  }

  private static ByteString start(Path file, int length) {
    try (InputStream in = Files.newInputStream(file)) {
      return ByteString.copyFrom(in.readNBytes(length));
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  /**
   * Reads the bytes of a .plan file. {@code source} is what messages call it.
   *
   * @throws GramshareException as {@link #read} does
   */
  public static SignedPlan open(ByteString bytes, String source) {
    if (!bytes.startsWith(MAGIC)) {
      throw WRONG_FILE.error(
          source
              + " is not a signed plan. The analyst makes one from the study file, with 'gramshare study plan'.");
    }
    if (bytes.size() > MOST_BYTES) {
      throw TOO_LARGE.error(
          "%s is over the limit of %,d bytes. Ask for fewer columns or models."
              .formatted(source, MOST_BYTES));
    }
    if (bytes.size() >= START.size() && !bytes.startsWith(START)) {
      throw NEWER_FORMAT.error(
          source
              + " is damaged, or is from a newer Gramshare. Upgrade, or ask the analyst for it again.");
    }
    SignedPlanMessage file;
    PlanMessage message;
    try {
      file =
          DiscardUnknownFieldsParser.wrap(SignedPlanMessage.parser())
              .parseFrom(bytes.substring(Math.min(bytes.size(), START.size())));
      String fingerprint = Sha256.fingerprint(file.getCertificate());
      if (!START.concat(file.toByteString()).equals(bytes)
          || !Dsse.PLAN.signer(file.getEnvelope()).equals(fingerprint)) {
        throw altered(source);
      }
      message =
          Dsse.PLAN.open(
              file.getEnvelope(),
              (signed, signature) -> TransportKey.verify(file.getCertificate(), signed, signature),
              DiscardUnknownFieldsParser.wrap(PlanMessage.parser()));
      if (!message.getAnalystKey().equals(fingerprint)) {
        throw altered(source);
      }
    } catch (InvalidProtocolBufferException | GramshareException e) {
      throw altered(source).because(e);
    }
    if (!message.toByteString().equals(file.getEnvelope().getPayload())) {
      throw NEWER_FORMAT.error(
          source + " asks for something that this Gramshare does not know. Upgrade it.");
    }
    return new SignedPlan(
        checked(message, file.getCertificate(), source),
        Sha256.of(file.getEnvelope().getPayload()),
        bytes);
  }

  private static Plan checked(PlanMessage message, ByteString certificate, String source) {
    try {
      Plan plan = PlanCodec.decode(message, new AnalystCard(message.getAnalyst(), certificate));
      if (plan.data().columns().size() + plan.data().terms().size() > ReleaseLimits.MAX_COLUMNS
          || plan.data().width() > ReleaseLimits.MAX_COLUMNS) {
        throw TOO_LARGE.error(
            "It asks for over %,d columns after dummy coding."
                .formatted(ReleaseLimits.MAX_COLUMNS));
      }
      plan.data().whole();
      return plan;
    } catch (GramshareException | DateTimeException e) {
      throw INVALID_DATA.error(source + " cannot be used. " + e.getMessage()).because(e);
    }
  }

  private static GramshareException altered(String source) {
    return ALTERED_PLAN.error(
        source
            + " was altered or damaged after it was signed. Do not use it: ask the analyst to send it again.");
  }

  /** What it asks for. */
  public Plan plan() {
    return plan;
  }

  /** The hash of what was signed. */
  public ByteString id() {
    return id;
  }

  /** Enough of the id for people to tell plans apart. */
  public String shortId() {
    return Sha256.hex(id).substring(0, 12);
  }

  /** The .plan file. */
  public ByteString bytes() {
    return bytes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SignedPlan signed && id.equals(signed.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }
}
