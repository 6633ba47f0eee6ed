package org.gramshare.analyst.fetch;

import static org.gramshare.shared.Reason.NO_ADDRESS;
import static org.gramshare.shared.Reason.WRONG_RECEIPT;

import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gramshare.analyst.trust.Address;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.analyst.trust.PinnedNode;
import org.gramshare.analyst.trust.TrustStore;
import org.gramshare.analyst.verify.Provenance;
import org.gramshare.analyst.verify.Release;
import org.gramshare.analyst.verify.Roster;
import org.gramshare.analyst.verify.Verifier;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.release.GsrFile;
import org.gramshare.shared.signing.Nonces;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.ConsistencyRequest;
import org.gramshare.v1.CustodianGrpc;
import org.gramshare.v1.FetchRequest;
import org.gramshare.v1.ListDatasetsRequest;
import org.gramshare.v1.ListDatasetsResponse;
import org.gramshare.v1.ReleasePart;

/** An analyst's calls to their pinned nodes. Safe for many threads. */
public final class NodeClient implements AutoCloseable {
  private final TrustStore trust;
  private final Identity identity;
  private final Map<String, NodeChannel> channels = new HashMap<>();

  /** Connects to nothing yet. */
  public NodeClient(TrustStore trust, Identity identity) {
    this.trust = trust;
    this.identity = identity;
  }

  /**
   * What the analyst may fetch from a node.
   *
   * @throws GramshareException if the node is not pinned, cannot be reached, refuses, or shows a
   *     log that fails verification
   */
  public List<ListDatasetsResponse.Dataset> datasets(String name, Duration timeout) {
    PinnedNode before = trust.get(name);
    return contact(
        before,
        timeout,
        stub -> {
          ListDatasetsResponse response =
              stub.listDatasets(ListDatasetsRequest.getDefaultInstance());
          holdToLog(
              before.following(response.getEndorsementsList()), response.getCheckpoint(), stub);
          return response.getDatasetsList();
        });
  }

  /**
   * Fetches and verifies. {@code copy} sees each part as it arrives, before anything is known of
   * it.
   *
   * @throws GramshareException if the node is not pinned, cannot be reached, refuses, or sends
   *     anything that fails verification
   */
  public Release fetch(
      String name, String dataset, String study, Duration timeout, Consumer<ReleasePart> copy) {
    FetchRequest request =
        FetchRequest.newBuilder()
            .setDataset(Names.check("a dataset", dataset))
            .setStudy(Names.check("a study", study))
            .setNonce(Nonces.fresh())
            .build();
    PinnedNode before = trust.get(name);
    return contact(
        before,
        timeout,
        stub -> {
          Verifier.Verified verified =
              Verifier.verify(copying(stub.fetch(request), copy), claimed -> before);
          Provenance provenance = verified.release().provenance();
          checkAnswers(request, provenance);
          Roster.check(verified.release(), trust);
          holdToLog(verified.node(), provenance.receipt().checkpoint(), stub);
          return verified.release();
        });
  }

  private void checkAnswers(FetchRequest request, Provenance provenance) {
    Provenance.Receipt receipt = provenance.receipt();
    if (!receipt.nonce().equals(Sha256.hex(request.getNonce()))
        || !receipt.analystKey().equals(identity.card().fingerprint())
        || !receipt.study().equals(request.getStudy())
        || !provenance.dataset().equals(request.getDataset())) {
      throw WRONG_RECEIPT.error("Its receipt answers another request, and may be a replay.");
    }
  }

  /**
   * Demands that the new checkpoint continues the one remembered before the call. Another call may
   * have stored a newer one meanwhile, and then that must continue this.
   */
  private void holdToLog(PinnedNode before, String note, CustodianGrpc.CustodianBlockingStub stub) {
    Checkpoint fresh = before.openFresh(note);
    before
        .remembered()
        .filter(old -> old.size() > fresh.size())
        .ifPresent(old -> fresh.verifyExtends(old, List.of()));
    trust.update(
        before.name(),
        stored -> {
          PinnedNode node = stored.following(before.chain().endorsements());
          Checkpoint known = node.remembered().orElse(fresh);
          Checkpoint older = known.size() <= fresh.size() ? known : fresh;
          Checkpoint newer = known.size() <= fresh.size() ? fresh : known;
          ConsistencyRequest sizes =
              ConsistencyRequest.newBuilder()
                  .setOldSize(older.size())
                  .setNewSize(newer.size())
                  .build();
          newer.verifyExtends(
              older,
              older.size() == newer.size()
                  ? List.of()
                  : stub.proveConsistency(sizes).getProofList());
          return newer.equals(fresh) ? node.remembering(note) : node;
        });
  }

  private <T> T contact(
      PinnedNode node, Duration timeout, Function<CustodianGrpc.CustodianBlockingStub, T> work) {
    return channel(node)
        .call(
            timeout,
            stub -> {
              try {
                return work.apply(stub);
              } catch (GramshareException e) {
                if (e.kind() != GramshareException.Kind.UNVERIFIED) {
                  throw e;
                }

                throw e.restated(
                        "What "
                            + node.name()
                            + " sent fails verification. "
                            + e.getMessage()
                            + cure(e.reason()))
                    .with("node", node.name());
              }
            });
  }

  private static String cure(Reason reason) {
    return switch (reason) {
      case LOG_FORKED ->
          " Ask its steward why. After a restore from a backup, run 'gramshare trust CARD --forget-log'.";
      case UNKNOWN_KIND -> "";
      default -> " Tell its steward.";
    };
  }

  private synchronized NodeChannel channel(PinnedNode node) {
    Address address =
        node.address()
            .orElseThrow(
                () ->
                    NO_ADDRESS
                        .error(
                            node.name()
                                + " has no address. Run 'gramshare trust CARD --address HOST:PORT'.")
                        .with("node", node.name()));
    NodeChannel channel = channels.get(node.name());
    if (channel == null || !channel.serves(node.card(), address)) {
      Optional.ofNullable(channel).ifPresent(NodeChannel::close);
      channel = new NodeChannel(node.card(), address, identity);
      channels.put(node.name(), channel);
    }
    return channel;
  }

  private static Iterator<ReleasePart> copying(
      Iterator<ReleasePart> parts, Consumer<ReleasePart> copy) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return parts.hasNext();
      }

      @Override
      public ReleasePart next() {
        ReleasePart part = GsrFile.canonical(parts.next());
        copy.accept(part);
        return part;
      }
    };
  }

  @Override
  public synchronized void close() {
    channels.values().forEach(NodeChannel::close);
    channels.clear();
  }
}
