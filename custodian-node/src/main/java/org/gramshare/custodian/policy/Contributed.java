package org.gramshare.custodian.policy;

import com.google.protobuf.ByteString;
import java.util.Set;
import org.gramshare.shared.release.Call;

/**
 * How a table goes into a consortium's sum.
 *
 * @param ownStratum whether its rounded totals and a sample go with it
 * @param alsoAlone whether the lead is told that it is, or may be, released by itself too
 * @param voidCalls the ids of earlier calls that some member has refused for good
 */
public record Contributed(
    Call call, boolean ownStratum, boolean alsoAlone, Set<ByteString> voidCalls) {
  /** Copies the set. */
  public Contributed {
    voidCalls = Set.copyOf(voidCalls);
  }

  /**
   * Whether the same sites make the sum under the same lead, whatever keys they have moved on to.
   */
  boolean hasRosterOf(Contributed earlier) {
    return call.lead().name().equals(earlier.call.lead().name())
        && call.roster().size() == earlier.call.roster().size()
        && earlier.call.roster().stream()
            .allMatch(
                old -> call.member(old.name()).filter(card -> card.continues(old)).isPresent());
  }
}
