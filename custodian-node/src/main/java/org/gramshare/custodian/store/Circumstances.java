package org.gramshare.custodian.store;

import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.v1.LogEntry;

/**
 * How a release came to be made. None of it bears on whether the policy allows it.
 *
 * @param plan the plan that it follows, which is released with it and logged
 * @param fixes the remedies that fixing applied, which stay with the custodian
 * @param call the call that it answers, if it is a consortium's
 */
public record Circumstances(Optional<PlanUse> plan, List<Remedy> fixes, Optional<Call> call) {
  /** Copies the list. */
  public Circumstances {
    fixes = List.copyOf(fixes);
  }

  /** Those of a release by one site. */
  public Circumstances(Optional<PlanUse> plan, List<Remedy> fixes) {
    this(plan, fixes, Optional.empty());
  }

  /** Starts the entry of the release or of its refusal, with who asked for it. */
  public LogEntry.Builder entry(LogEntry.Event event) {
    LogEntry.Builder entry = LogEntry.newBuilder().setEvent(event);
    plan.ifPresent(
        use ->
            entry
                .setPlanId(use.signed().id())
                .setStudy(use.plan().study())
                .setAnalyst(use.plan().analyst().name())
                .setAnalystKey(use.plan().analyst().fingerprint())
                .setDetail("plan " + use.signed().shortId()));
    call.ifPresent(
        own ->
            entry
                .setCallId(own.id())
                .setDetail("call " + own.shortId() + ", " + entry.getDetail()));
    return entry;
  }
}
