package org.gramshare.custodian.consortium;

import static org.gramshare.shared.Reason.ALTERED_SHARE;
import static org.gramshare.shared.Reason.NEWER_FORMAT;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.store.AgreementKey;
import org.gramshare.custodian.sum.Addend;
import org.gramshare.custodian.sum.Layout;
import org.gramshare.custodian.sum.Member;
import org.gramshare.custodian.sum.Residues;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.Statement;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Signer;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.Sealed;
import org.gramshare.v1.ShareFileMessage;
import org.gramshare.v1.ShareMessage;

/**
 * All that the lead gets from one site.
 *
 * @param masked its numbers, with its masks added
 * @param changes how its table departs from the plan, and whether it dropped incomplete rows
 * @param use which of the plan's models came late, as far as this site can tell
 */
record Share(
    Statement statement, Member member, Residues masked, List<Change> changes, PlanUse use) {
  private static final String INFO = "gramshare share v1";

  /** Far more than any site has, and few enough to add up in a long. */
  private static final long MOST_ROWS = 1L << 40;

  /** The .share file: signed, and then sealed to the lead. */
  ByteString seal(CallFile call, Signer key) {
    ShareMessage.Builder message =
        ShareMessage.newBuilder()
            .setStatement(statement.signed())
            .setMasked(masked.toBytes())
            .setRowsAtMost(member.rowsAtMost())
            .setAlsoAlone(member.alsoAlone())
            .addAllLaterModels(use.laterModels())
            .addAllLaterSites(use.laterSites());
    member
        .stratum()
        .ifPresent(
            own -> {
              ShareMessage.Stratum.Builder stratum =
                  message.getStratumBuilder().setRows(own.rows()).addAllTotals(own.totals());
              IntStream.range(0, call.layout().measuredColumns())
                  .forEach(j -> Arrays.stream(own.sample().column(j)).forEach(stratum::addSample));
            });
    for (Change change : changes) {
      if (change instanceof Change.IncompleteRowsDropped) {
        message.setDroppedIncompleteRows(true);
      } else {
        message.addDeparturesBuilder().setColumn(change.column()).setSentence(change.sentence());
      }
    }
    return seal(message.build(), call.call(), member.name(), key);
  }

  static ByteString seal(ShareMessage message, Call call, String node, Signer key) {
    return CallFormat.SHARE.bytes(
        ShareFileMessage.newBuilder()
            .setCallId(call.id())
            .setNode(node)
            .setSealed(
                AgreementKey.seal(
                    call.lead().agreementKey().orElseThrow(),
                    info(call, node),
                    Dsse.SHARE.sign(message.toByteString(), key).toByteString()))
            .build());
  }

  private static ByteString info(Call call, String node) {
    return ByteString.copyFromUtf8(INFO).concat(call.id()).concat(ByteString.copyFromUtf8(node));
  }

  /**
   * @throws GramshareException if it is not as the member signed it, or does not suit the plan
   */
  static Share open(Path file, CallFile call, NodeCard card, AgreementKey leadsKey) {
    ShareMessage message = unseal(file, call.call(), card, leadsKey);
    try {
      return decode(message, call, card);
    } catch (GramshareException e) {
      throw e.restated(
              "%s is signed by %s, but cannot be used. %s Nothing was published."
                  .formatted(file, card.name(), e.getMessage()))
          .with("file", file)
          .with("node", card.name());
    }
  }

  static ShareMessage unseal(Path file, Call call, NodeCard card, AgreementKey leadsKey) {
    Sealed sealed = CallFormat.SHARE.read(file, ShareFileMessage.parser()).getSealed();
    GramshareException altered = CallFormat.SHARE.altered(file).with("node", card.name());
    ByteString plain = leadsKey.open(sealed, info(call, card.name())).orElseThrow(() -> altered);
    try {
      return Dsse.SHARE.open(
          Envelope.parseFrom(plain), List.of(card.chain().current()), ShareMessage.parser());
    } catch (InvalidProtocolBufferException | GramshareException e) {
      throw altered.because(e);
    }
  }

  private static Share decode(ShareMessage message, CallFile call, NodeCard card) {
    Layout layout = call.layout();
    long rows = message.getRowsAtMost();
    if (!message.getUnknownFields().asMap().isEmpty()) {
      throw NEWER_FORMAT.error("It says something that this Gramshare does not know. Upgrade it.");
    }
    if (message.getMasked().size() != (long) Addend.size(layout) * Residues.BYTES
        || rows < 1
        || rows > MOST_ROWS) {
      throw ALTERED_SHARE.error("Its sizes are not those of the plan.");
    }
    Stream<Change> departures =
        message.getDeparturesList().stream()
            .map(departure -> new Change.Other(departure.getColumn(), departure.getSentence()));
    return new Share(
        Statement.open(message.getStatement(), call.call(), card, List.of(card.chain().current())),
        new Member(
            card.name(),
            rows,
            message.getAlsoAlone(),
            message.hasStratum()
                ? Optional.of(stratum(message.getStratum(), rows, layout))
                : Optional.empty()),
        Residues.fromBytes(message.getMasked()),
        Stream.concat(
                departures,
                message.getDroppedIncompleteRows()
                    ? Stream.of(new Change.IncompleteRowsDropped())
                    : Stream.empty())
            .toList(),
        new PlanUse(call.plan(), message.getLaterModelsList(), message.getLaterSitesList()));
  }

  private static Member.OwnStratum stratum(
      ShareMessage.Stratum message, long rowsAtMost, Layout layout) {
    int count = message.getSampleCount() / layout.measuredColumns();
    if (count < 1
        || count * layout.measuredColumns() != message.getSampleCount()
        || message.getRows() < 1
        || message.getRows() > rowsAtMost
        || message.getTotalsCount() != layout.schema().width()) {
      throw ALTERED_SHARE.error("The sizes of its stratum are not those of the plan.");
    }
    layout.checkTotals(message.getRows(), message.getTotalsList());
    double[][] columns =
        IntStream.range(0, layout.measuredColumns())
            .mapToObj(
                j ->
                    IntStream.range(0, count)
                        .mapToDouble(i -> message.getSample(j * count + i))
                        .toArray())
            .toArray(double[][]::new);
    return new Member.OwnStratum(
        message.getRows(), List.copyOf(message.getTotalsList()), layout.fromMeasured(columns));
  }
}
