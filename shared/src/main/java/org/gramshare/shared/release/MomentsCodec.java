package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.INVALID_DATA;
import static org.gramshare.shared.Reason.UNKNOWN_KIND;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.GroupsMessage;
import org.gramshare.v1.ManifestMessage;
import org.gramshare.v1.MomentsMessage;

/** Each kind of moments to and from its message, and the payload type that it is signed under. */
final class MomentsCodec {
  /**
   * Version 0.1 takes whatever has the type "manifest.v1" for exact, so no other kind may have it.
   */
  private static final Pattern OTHER_KIND =
      Pattern.compile(
          "application/vnd\\.gramshare\\.manifest\\.(?!v1\\+)([a-z0-9.-]{1,40})\\+proto");

  private MomentsCodec() {}

  /** Fills in the moments, and returns the envelope for their kind. */
  static Dsse encode(ReleasedMoments moments, ManifestMessage.Builder manifest) {
    return switch (moments.kind()) {
      case EXACT -> {
        manifest.setMoments(encode(moments.gram()));
        moments.groups().map(MomentsCodec::encode).ifPresent(manifest::setGroups);
        yield moments.groups().map(Groups::isInProportion).orElse(true)
            ? Dsse.MANIFEST
            : Dsse.GROUPED_MANIFEST;
      }
      case CONSORTIUM -> {
        manifest.setConsortium(ConsortiumCodec.encode((ReleasedMoments.Consortium) moments));
        yield Dsse.CONSORTIUM_MANIFEST;
      }
      case IMPUTED -> {
        manifest
            .getImputedBuilder()
            .addAllImputations(
                moments.gram().imputations().stream().map(MomentsCodec::encode).toList());
        yield Dsse.IMPUTED_MANIFEST;
      }
      case PRIVATE -> {
        manifest.setNoisy(NoiseCodec.encode(moments.gram()));
        yield Dsse.PRIVATE_MANIFEST;
      }
    };
  }

  /**
   * The envelope that opens a manifest. Nothing is verified yet, so the type only chooses or
   * refuses.
   *
   * @throws GramshareException if the type names a kind that this version does not read
   */
  static Dsse envelopeOf(Envelope signed) {
    for (Dsse known :
        List.of(
            Dsse.CONSORTIUM_MANIFEST,
            Dsse.PRIVATE_MANIFEST,
            Dsse.IMPUTED_MANIFEST,
            Dsse.GROUPED_MANIFEST)) {
      if (known.isTypeOf(signed)) {
        return known;
      }
    }
    Matcher other = OTHER_KIND.matcher(signed.getPayloadType());
    if (other.matches()) {
      throw unknownKind(other.group(1));
    }
    return Dsse.MANIFEST;
  }

  /**
   * @throws GramshareException if the moments are of an unknown kind, or are no Gram matrix
   */
  static ReleasedMoments decode(ManifestMessage manifest, Dsse envelope, List<VerifyingKey> keys) {
    if (manifest.hasConsortium() != (envelope == Dsse.CONSORTIUM_MANIFEST)
        || manifest.hasNoisy() != (envelope == Dsse.PRIVATE_MANIFEST)
        || manifest.hasImputed() != (envelope == Dsse.IMPUTED_MANIFEST)
        || (manifest.hasGroups() ? !manifest.hasMoments() : envelope == Dsse.GROUPED_MANIFEST)) {
      throw INVALID_DATA.error("Its moments are not of the kind that it is signed as.");
    }
    return switch (manifest.getKindCase()) {
      case MOMENTS ->
          new ReleasedMoments.Exact(
              decode(manifest.getMoments()),
              manifest.hasGroups() ? Optional.of(decode(manifest.getGroups())) : Optional.empty());
      case CONSORTIUM -> ConsortiumCodec.decode(manifest.getConsortium(), keys);
      case NOISY -> new ReleasedMoments.Private(NoiseCodec.decode(manifest.getNoisy()));
      case IMPUTED ->
          new ReleasedMoments.Imputed(
              Moments.ofImputations(
                  manifest.getImputed().getImputationsList().stream()
                      .map(MomentsCodec::decode)
                      .toList()));
      case KIND_NOT_SET -> throw unknownKind("unnamed");
    };
  }

  private static GramshareException unknownKind(String kind) {
    return UNKNOWN_KIND
        .error(
            "It is a kind of release that this Gramshare does not read (%s). Upgrade Gramshare."
                .formatted(kind))
        .with("kind", kind);
  }

  private static GroupsMessage encode(Groups groups) {
    GroupsMessage.Builder message = GroupsMessage.newBuilder().setColumn(groups.column());
    groups
        .all()
        .forEach(
            group ->
                message
                    .addGroupsBuilder()
                    .setLevel(group.level())
                    .setMoments(encode(group.moments()))
                    .setSampleRows(group.sampleRows())
                    .addAllOutcomes(OutcomeCodec.encode(group.outcomes())));
    return message.build();
  }

  private static Groups decode(GroupsMessage message) {
    return new Groups(
        message.getColumn(),
        message.getGroupsList().stream()
            .map(
                group ->
                    new Groups.Group(
                        group.getLevel(),
                        decode(group.getMoments()),
                        group.getSampleRows(),
                        OutcomeCodec.decode(group.getOutcomesList())))
            .toList());
  }

  static MomentsMessage encode(Moments gram) {
    MomentsMessage.Builder message = MomentsMessage.newBuilder().setN(gram.n());
    for (int j = 0; j < gram.width(); j++) {
      message.addMeans(gram.mean(j));
      for (int k = 0; k <= j; k++) {
        message.addCrossProducts(gram.crossProduct(j, k));
      }
    }
    return message.build();
  }

  static Moments decode(MomentsMessage message) {

    int p = message.getMeansCount();
    if (message.getCrossProductsCount() != (long) p * (p + 1) / 2) {
      throw INVALID_DATA.error("The Gram matrix has the wrong number of entries.");
    }
    double[] means = new double[p];
    double[][] crossProducts = new double[p][p];
    int next = 0;
    for (int j = 0; j < p; j++) {
      means[j] = message.getMeans(j);
      for (int k = 0; k <= j; k++) {
        crossProducts[j][k] = message.getCrossProducts(next++);
        crossProducts[k][j] = crossProducts[j][k];
      }
    }
    return Moments.of(message.getN(), means, crossProducts);
  }
}
