package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.DAMAGED_RECORDS;

import com.google.protobuf.ByteString;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.gramshare.custodian.policy.Spending;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.v1.LogEntry;

/** What the log's changes add up to. Immutable once {@link #after} has returned it. */
public final class NodeState {
  private NodeCard card;
  private String policy = "";
  private long changes;
  private long nextIndex;
  private final Map<String, AnalystCard> analysts = new TreeMap<>();
  private final List<Grant> grants = new ArrayList<>();
  private final List<LogEntry> publishes = new ArrayList<>();
  private final List<LogEntry> calls = new ArrayList<>();
  private final List<Spending> spendings = new ArrayList<>();
  private final Map<String, Integer> withdrawnUpTo = new HashMap<>();

  /** The state before any entry. The card on disk says whose log to expect. */
  NodeState(NodeCard expected) {
    this.card = expected;
  }

  NodeState after(List<LogEntry> entries) {
    if (entries.isEmpty()) {
      return this;
    }
    NodeState next = new NodeState(card);
    next.policy = policy;
    next.changes = changes;
    next.analysts.putAll(analysts);
    next.grants.addAll(grants);
    next.publishes.addAll(publishes);
    next.calls.addAll(calls);
    next.spendings.addAll(spendings);
    next.withdrawnUpTo.putAll(withdrawnUpTo);
    entries.forEach(next::apply);
    return next;
  }

  private void apply(LogEntry entry) {
    String source = "Log entry " + entry.getIndex();
    switch (entry.getEvent()) {
      case KEY_CHANGE -> {
        NodeCard next = NodeCard.parse(entry.getCard(), source);
        if (!(changes == 0 ? card.chain().startsWith(next.chain()) : next.continues(card))) {
          throw DAMAGED_RECORDS.error(source + " names a key that card.json does not lead to.");
        }
        card = next;
      }
      case GRANT -> {
        analysts.put(entry.getAnalyst(), AnalystCard.parse(entry.getCard(), source));
        removeGrant(entry);
        Optional<LocalDate> lastDay =
            Optional.of(entry.getExpires()).filter(day -> !day.isEmpty()).map(LocalDate::parse);
        grants.add(new Grant(entry.getAnalyst(), entry.getStudy(), entry.getDataset(), lastDay));
      }
      case REVOKE -> removeGrant(entry);
      case PUBLISH -> publishes.add(entry);
      case CONVENE, CONTRIBUTE, DECLINE, COMBINE -> calls.add(entry);
      case SPEND ->
          spendings.add(
              new Spending(
                  entry.getDataset(),
                  entry.getPopulation(),
                  new Guarantee(entry.getEpsilon(), entry.getDelta(), entry.getRho())));
      case WITHDRAW -> withdrawnUpTo.put(entry.getDataset(), entry.getVersion());
      case POLICY_CHANGE -> policy = entry.getDetail();
      default -> throw DAMAGED_RECORDS.error(source + " is marked as a change, and is not one.");
    }
    changes++;
    nextIndex = entry.getIndex() + 1;
  }

  private void removeGrant(LogEntry entry) {
    grants.removeIf(
        grant ->
            grant.analyst().equals(entry.getAnalyst())
                && grant.study().equals(entry.getStudy())
                && grant.dataset().equals(entry.getDataset()));
  }

  long changes() {
    return changes;
  }

  long nextIndex() {
    return nextIndex;
  }

  /** The node's card. */
  public NodeCard card() {
    return card;
  }

  /** The policy as it was last logged. */
  public String policy() {
    return policy;
  }

  /** The card of an analyst who has, or once had, a grant. */
  public Optional<AnalystCard> analyst(String name) {
    return Optional.ofNullable(analysts.get(name));
  }

  /** The analyst whose card holds this certificate. */
  public Optional<AnalystCard> holder(ByteString certificate) {
    return analysts.values().stream()
        .filter(known -> known.certificate().equals(certificate))
        .findFirst();
  }

  /** The grants that were not revoked, expired ones too. */
  public List<Grant> grants() {
    return Collections.unmodifiableList(grants);
  }

  /** One analyst's share of {@link #grants()}. */
  public List<Grant> grantsOf(String analyst) {
    return grants.stream().filter(grant -> grant.analyst().equals(analyst)).toList();
  }

  /** The entry of every release ever made, oldest first. */
  public List<LogEntry> publishes() {
    return Collections.unmodifiableList(publishes);
  }

  /** All the privacy budget that was ever spent, whatever became of the releases. */
  public List<Spending> spendings() {
    return Collections.unmodifiableList(spendings);
  }

  /**
   * The entry of each sum that the node's rows are in, as a member or as the lead, oldest first.
   */
  public List<LogEntry> contributions() {
    return calls.stream()
        .filter(
            entry ->
                entry.getEvent() == LogEntry.Event.CONTRIBUTE
                    || entry.getEvent() == LogEntry.Event.COMBINE)
        .toList();
  }

  /** The entry in which the node did something about a call, if it has. */
  public Optional<LogEntry> aboutCall(ByteString callId, LogEntry.Event event) {
    return calls.stream()
        .filter(entry -> entry.getEvent() == event && entry.getCallId().equals(callId))
        .findFirst();
  }

  /** The entry of a dataset's newest release, withdrawn or not. */
  public Optional<LogEntry> newest(String dataset) {
    return publishes.stream()
        .filter(entry -> entry.getDataset().equals(dataset))
        .reduce((older, newer) -> newer);
  }

  /** Whether the release was withdrawn. */
  public boolean isWithdrawn(LogEntry publish) {
    return publish.getVersion() <= withdrawnUpTo.getOrDefault(publish.getDataset(), 0);
  }

  /** The entry of a dataset's newest release, unless it was withdrawn. */
  public Optional<LogEntry> current(String dataset) {
    return newest(dataset).filter(entry -> !isWithdrawn(entry));
  }
}
