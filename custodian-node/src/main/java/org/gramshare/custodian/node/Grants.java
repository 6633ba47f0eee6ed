package org.gramshare.custodian.node;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.CARD_CONFLICT;
import static org.gramshare.shared.Reason.UNKNOWN_DATASET;
import static org.gramshare.shared.Reason.UNKNOWN_GRANT;
import static org.gramshare.shared.Reason.WRONG_PLAN;

import com.google.protobuf.ByteString;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.spi.AccessDecisions;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.custodian.store.NodeState;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.release.SignedPlan;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.v1.LogEntry;

/** The node's own access decisions: the grants in its log. */
public final class Grants implements AccessDecisions {
  private final Ledger ledger;

  Grants(Ledger ledger) {
    this.ledger = ledger;
  }

  /**
   * Pins the analyst's card, and grants. Granting again replaces the expiry.
   *
   * @throws GramshareException if the last day is past, there is no such dataset, or the name or
   *     the key belongs to another card
   */
  public Grant grant(
      AnalystCard analyst, String study, String dataset, Optional<LocalDate> lastDay) {
    return grant(
        analyst, new Grant(analyst.name(), study, dataset, lastDay), LogEntry.getDefaultInstance());
  }

  /**
   * Grants a plan's analyst what was published under it, for its study. A plan is only the
   * analyst's word, so it opens no other dataset.
   *
   * @throws GramshareException if no release under it is being served, or as the other {@code
   *     grant} does
   */
  public List<Grant> grant(SignedPlan signed, Optional<LocalDate> lastDay) {
    NodeState state = ledger.state();
    List<String> datasets =
        state.publishes().stream()
            .filter(
                entry ->
                    entry.getPlanId().equals(signed.id())
                        && state.current(entry.getDataset()).equals(Optional.of(entry)))
            .map(LogEntry::getDataset)
            .toList();
    if (datasets.isEmpty()) {
      throw WRONG_PLAN.error(
          "No release under plan "
              + signed.shortId()
              + " is being served. Run 'publish --plan' first, or see 'gramshare-node list'.");
    }
    Plan plan = signed.plan();
    return datasets.stream()
        .map(
            dataset ->
                grant(
                    plan.analyst(),
                    new Grant(plan.analyst().name(), plan.study(), dataset, lastDay),
                    LogEntry.newBuilder()
                        .setPlanId(signed.id())
                        .setDetail("plan " + signed.shortId())
                        .build()))
        .toList();
  }

  /**
   * Refuses a plan whose card this node knows to be another's.
   *
   * @throws GramshareException if the name or the key belongs to another card
   */
  public void checkAnalyst(Plan plan) {
    checkCard(plan.analyst(), ledger.state());
  }

  /**
   * Refuses a plan whose own choice of dataset would change what others are served.
   *
   * @throws GramshareException if another analyst or study holds a grant of it
   */
  public void checkDataset(Plan plan) {
    String dataset = plan.data().dataset();
    all().stream()
        .filter(
            grant ->
                grant.dataset().equals(dataset)
                    && !(grant.analyst().equals(plan.analyst().name())
                        && grant.study().equals(plan.study())))
        .findFirst()
        .ifPresent(
            other -> {
              throw WRONG_PLAN
                  .error(
                      ("The plan names the dataset '%s', which %s is granted for study %s, and who would get this release in its place."
                              + " Give another name with --dataset, and tell the analyst; or give --dataset %1$s to replace it.")
                          .formatted(dataset, other.analyst(), other.study()))
                  .with("dataset", dataset);
            });
  }

  private Grant grant(AnalystCard analyst, Grant grant, LogEntry more) {
    String dataset = grant.dataset();
    Optional<LocalDate> lastDay = grant.lastDay();
    return ledger.write(
        transaction -> {
          if (!grant.holdsAt(transaction.now())) {
            throw BAD_OPTION.error(
                "The expiry " + lastDay.orElseThrow() + " is in the past. Give today or later.");
          }
          if (transaction.state().newest(dataset).isEmpty()) {
            throw UNKNOWN_DATASET
                .error(
                    "There is no dataset '"
                        + dataset
                        + "'. Publish it first, or see 'gramshare-node list'.")
                .with("dataset", dataset);
          }
          checkCard(analyst, transaction.state());
          transaction.append(
              entry(LogEntry.Event.GRANT, grant, analyst)
                  .mergeFrom(more)
                  .setExpires(lastDay.map(LocalDate::toString).orElse(""))
                  .setCard(JsonFile.format(analyst.toJson())));
          return grant;
        });
  }

  /** One name has one key, so that a new card cannot inherit another person's grants. */
  private static void checkCard(AnalystCard card, NodeState state) {
    Optional<AnalystCard> holder = state.holder(card.certificate());
    if (holder.isPresent() && !holder.get().equals(card)) {
      throw CARD_CONFLICT
          .error(
              "That card's key already belongs to '%s'. Ask '%s' for a card of their own."
                  .formatted(holder.get().name(), card.name()))
          .with("analyst", card.name());
    }
    if (holder.isEmpty() && !state.grantsOf(card.name()).isEmpty()) {
      throw CARD_CONFLICT
          .error(
              "Another card named '%s' holds grants. If its key was replaced, first run 'gramshare-node revoke --analyst %s'."
                  .formatted(card.name(), card.name()))
          .with("analyst", card.name());
    }
  }

  /**
   * Revokes the analyst's grants, or only those for a study or a dataset, and returns them.
   *
   * @throws GramshareException if there is no such grant
   */
  public List<Grant> revoke(String analyst, Optional<String> study, Optional<String> dataset) {
    return ledger.write(
        transaction -> {
          List<Grant> revoked =
              transaction.state().grantsOf(analyst).stream()
                  .filter(grant -> study.map(grant.study()::equals).orElse(true))
                  .filter(grant -> dataset.map(grant.dataset()::equals).orElse(true))
                  .toList();
          if (revoked.isEmpty()) {
            throw UNKNOWN_GRANT
                .error("'" + analyst + "' has no such grant. See 'gramshare-node list'.")
                .with("analyst", analyst);
          }
          AnalystCard card = transaction.state().analyst(analyst).orElseThrow();
          revoked.forEach(grant -> transaction.append(entry(LogEntry.Event.REVOKE, grant, card)));
          return revoked;
        });
  }

  private static LogEntry.Builder entry(LogEntry.Event event, Grant grant, AnalystCard card) {
    return new Caller(card.name(), card.fingerprint()).entry(event, grant.study(), grant.dataset());
  }

  /** Every grant that was not revoked. */
  public List<Grant> all() {
    return ledger.state().grants();
  }

  @Override
  public Optional<String> identify(X509Certificate certificate) {
    try {
      return ledger
          .state()
          .holder(ByteString.copyFrom(certificate.getEncoded()))
          .map(AnalystCard::name);
    } catch (CertificateEncodingException e) {
      return Optional.empty();
    }
  }

  @Override
  public List<Grant> grants(String analyst) {
    return ledger.state().grantsOf(analyst);
  }
}
