package org.gramshare.custodian.node;

import static org.gramshare.shared.Reason.ACCESS_DENIED;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.spi.AccessDecisions;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.custodian.store.StoredRelease;
import org.gramshare.custodian.store.Transaction;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.release.GsrFile;
import org.gramshare.v1.ListDatasetsResponse;
import org.gramshare.v1.LogEntry;
import org.gramshare.v1.ReleasePart;

/** The only way out for a release: past the grants and the policy, and through the log. */
public final class Deliveries {
  private final Ledger ledger;
  private final AccessDecisions decisions;

  Deliveries(Ledger ledger, AccessDecisions decisions) {
    this.ledger = ledger;
    this.decisions = decisions;
  }

  /**
   * The parts of the newest release, read as they are asked for. The fetch, or the refusal, is
   * durably logged before this returns.
   *
   * @param beforeRefusal runs before a refusal is logged, and may throw to keep it out of the log
   * @throws GramshareException if there is no grant, or the release is not served
   */
  public Iterator<ReleasePart> fetch(
      Caller caller, String study, String dataset, ByteString nonce, Runnable beforeRefusal) {
    return deliver(
        caller.entry(LogEntry.Event.FETCH, study, dataset).setNonce(nonce), beforeRefusal);
  }

  /**
   * Writes the .gsr file that a fetch would give, with the same checks and the same log.
   *
   * @throws GramshareException if a fetch would be refused, or the file cannot be written
   */
  public void export(String analyst, String study, String dataset, Path file) {
    Names.check("an analyst", analyst);
    Names.check("a study", study);
    Names.check("a dataset", dataset);
    Caller caller =
        new Caller(
            analyst, ledger.state().analyst(analyst).map(AnalystCard::fingerprint).orElse(""));
    WholeFile.write(
        file,
        out -> {
          Iterator<ReleasePart> parts =
              deliver(caller.entry(LogEntry.Event.EXPORT, study, dataset), () -> {});
          GsrFile.start(out);
          while (parts.hasNext()) {
            GsrFile.append(out, parts.next());
          }
        });
  }

  private Iterator<ReleasePart> deliver(LogEntry.Builder request, Runnable beforeRefusal) {
    Policy policy = Policy.read(ledger.home().policy());
    // A refusal is thrown only after the commit, so that its entry is kept.
    return ledger.write(transaction -> decide(transaction, policy, request, beforeRefusal)).get();
  }

  private Supplier<Iterator<ReleasePart>> decide(
      Transaction transaction, Policy policy, LogEntry.Builder request, Runnable beforeRefusal) {
    transaction.notePolicy(policy);
    String dataset = request.getDataset();
    boolean granted =
        decisions.grants(request.getAnalyst()).stream()
            .anyMatch(
                grant ->
                    grant.dataset().equals(dataset)
                        && grant.study().equals(request.getStudy())
                        && grant.holdsAt(transaction.now()));
    Optional<LogEntry> current = transaction.state().current(dataset);
    if (!granted || current.isEmpty()) {
      beforeRefusal.run();
      return refuse(
          transaction,
          request,
          granted ? "withdrawn or not published" : "no grant",
          "'%s' has no grant for a dataset '%s' in study '%s', or it has expired or been withdrawn. Ask the steward for a grant."
              .formatted(request.getAnalyst(), dataset, request.getStudy()));
    }
    StoredRelease release = transaction.release(current.get());
    List<String> broken = policy.brokenBy(release.measures());
    if (!broken.isEmpty()) {
      beforeRefusal.run();
      return refuse(
          transaction,
          request,
          "policy: " + String.join(", ", broken),
          "The release of '"
              + dataset
              + "' no longer meets the privacy policy. Ask the steward for a new version.");
    }
    LogEntry entry =
        transaction.append(
            request
                .setVersion(current.get().getVersion())
                .setReleaseId(current.get().getReleaseId()));
    ReleasePart.Header header =
        ReleasePart.Header.newBuilder()
            .setNode(entry.getNode())
            .addAllEndorsements(transaction.state().card().chain().endorsements())
            .setManifest(release.signed())
            .build();
    ReleasePart.Trailer trailer = transaction.receipt(entry);
    return () -> parts(header, release, trailer);
  }

  private static Supplier<Iterator<ReleasePart>> refuse(
      Transaction transaction, LogEntry.Builder request, String reason, String message) {
    String act = request.getEvent() == LogEntry.Event.EXPORT ? "export" : "fetch";
    transaction.append(request.setEvent(LogEntry.Event.REFUSAL).setDetail(act + ": " + reason));
    return () -> {
      throw ACCESS_DENIED
          .error(message)
          .with("dataset", request.getDataset())
          .with("analyst", request.getAnalyst());
    };
  }

  private Iterator<ReleasePart> parts(
      ReleasePart.Header header, StoredRelease release, ReleasePart.Trailer trailer) {
    int chunks = release.manifest().chunkHashes().size();
    return IntStream.rangeClosed(-1, chunks)
        .mapToObj(
            i -> {
              ReleasePart.Builder part = ReleasePart.newBuilder();
              if (i < 0) {
                return part.setHeader(header).build();
              }
              return (i < chunks
                      ? part.setChunk(ledger.chunk(release, i))
                      : part.setTrailer(trailer))
                  .build();
            })
        .iterator();
  }

  /**
   * Reads and signs as a fetch of the newest release would, up to so many chunks, but hands nothing
   * out and writes nothing.
   *
   * @throws GramshareException if the policy has a mistake, or the store fails verification
   */
  public void rehearse(int chunks) {

    Policy.read(ledger.home().policy());
    List<LogEntry> publishes = ledger.state().publishes();
    if (publishes.isEmpty()) {
      return;
    }
    LogEntry newest = publishes.get(publishes.size() - 1);
    StoredRelease release = ledger.read(transaction -> transaction.release(newest));
    ledger.read(transaction -> transaction.receipt(newest));
    IntStream.range(0, Math.min(chunks, release.manifest().chunkHashes().size()))
        .forEach(i -> ledger.chunk(release, i));
  }

  /** What the analyst could fetch now, and nothing about any other dataset. */
  public ListDatasetsResponse list(Caller caller) {
    Policy policy = Policy.read(ledger.home().policy());
    List<Grant> grants = decisions.grants(caller.name());
    return ledger.read(
        transaction -> {
          ListDatasetsResponse.Builder response =
              ListDatasetsResponse.newBuilder()
                  .setCheckpoint(transaction.signedCheckpoint())
                  .addAllEndorsements(transaction.state().card().chain().endorsements());
          for (Grant grant : grants) {
            transaction
                .state()
                .current(grant.dataset())
                .filter(entry -> grant.holdsAt(transaction.now()))
                .filter(entry -> policy.brokenBy(transaction.release(entry).measures()).isEmpty())
                .ifPresent(
                    entry ->
                        response
                            .addDatasetsBuilder()
                            .setName(grant.dataset())
                            .setVersion(entry.getVersion())
                            .setStudy(grant.study())
                            .setExpires(grant.lastDay().map(LocalDate::toString).orElse("")));
          }
          return response.build();
        });
  }
}
