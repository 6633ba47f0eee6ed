package org.gramshare.custodian.policy;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Set;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.release.Manifest;

/**
 * Two sums can be subtracted. If their rosters differ by one site, that gives its Gram matrix, and
 * if their codings differ, the people whom that moves. A site's own release can be subtracted from
 * a sum too. So the same people go into one sum, and are released alone only if its lead has
 * allowed for that.
 */
public final class OneSumRule {
  private static final String NAME = "one-sum";

  private OneSumRule() {}

  /**
   * Whether an earlier sum has left the node free to release these people by itself. Then every
   * later one must too.
   */
  public static boolean mayBeReleasedAlone(Proposal proposal) {
    return openSums(proposal, Set.of()).stream()
        .anyMatch(
            earlier ->
                earlier.contributed().orElseThrow().alsoAlone()
                    && mayBeSamePeople(proposal, earlier));
  }

  /** The node's own releases of these people, or of nearly these. */
  public static List<Manifest> releasedAlone(Proposal proposal) {
    return proposal.earlier().stream()
        .filter(
            earlier ->
                earlier.contributed().isEmpty()
                    && earlier.manifest().moments().kind() != ReleaseKind.CONSORTIUM
                    && mayBeSamePeople(proposal, earlier))
        .map(EarlierRelease::manifest)
        .toList();
  }

  /** For a release by the site alone. */
  static void check(Proposal proposal, Findings findings) {
    for (EarlierRelease earlier : openSums(proposal, Set.of())) {
      Contributed then = earlier.contributed().orElseThrow();
      if (!then.alsoAlone() && mayBeSamePeople(proposal, earlier)) {
        findings.addViolation(
            NAME,
            ("These people are in the sum of %s. A release of them alone could be subtracted from it, and expose the other members, since they were contributed"
                    + " without --also-alone. Ask the lead to grant its release instead.")
                .formatted(title(then)),
            List.of());
      }
    }
  }

  /** For a contribution. */
  static void check(Proposal proposal, Contributed now, boolean isLead, Findings findings) {
    if (now.alsoAlone() && now.call().roster().size() <= Call.FEWEST_SITES && !isLead) {
      findings.addViolation(
          NAME,
          "These people are released alone too, so a roster of three would hide nothing: the lead could subtract them and its own. Ask it for a larger roster.",
          List.of());
    }
    for (EarlierRelease earlier : openSums(proposal, now.voidCalls())) {
      Contributed then = earlier.contributed().orElseThrow();
      Plan asked = proposal.table().plan().orElseThrow();
      Plan before = earlier.manifest().plan().orElseThrow().plan();
      DifferenceRule.Overlap overlap = DifferenceRule.overlap(proposal, earlier);

      String problem = "";
      if (mayBeSamePeople(proposal, earlier) && !now.hasRosterOf(then)) {
        problem =
            "under another roster, and subtracting the two sums could give one site's Gram matrix";
      } else if (overlap == DifferenceRule.Overlap.NEAR
          || (overlap == DifferenceRule.Overlap.SAME && !addsOnly(before.data(), asked.data()))) {
        problem =
            "coded otherwise or with a few rows changed, and subtracting the two sums could isolate someone. A second call may only add columns and terms, and tighten bounds that no value is beyond";
      }
      if (!problem.isEmpty()) {
        findings.addViolation(
            NAME,
            "These people are already in %s, %s. If that sum was never completed, a member that did not contribute can run 'gramshare-node refuse', and the lead can call again with --refusal. If it was completed, its roster and its coding are final."
                .formatted(title(then), problem),
            List.of());
      }
    }
  }

  /**
   * Moments do not know a tiny table again, nor one with a dozen rows changed, so the plans' names
   * count too.
   */
  private static boolean mayBeSamePeople(Proposal proposal, EarlierRelease earlier) {
    return proposal
            .table()
            .plan()
            .flatMap(
                asked ->
                    earlier.manifest().plan().filter(before -> asked.sharesAName(before.plan())))
            .isPresent()
        || DifferenceRule.overlap(proposal, earlier) != DifferenceRule.Overlap.NONE;
  }

  private static boolean addsOnly(PlannedData before, PlannedData asked) {
    return before.where().equals(asked.where())
        && asked.terms().containsAll(before.terms())
        && before.columns().stream()
            .allMatch(old -> asked.column(old.name()).filter(old::holds).isPresent());
  }

  private static List<EarlierRelease> openSums(Proposal proposal, Set<ByteString> voidCalls) {
    return proposal.earlier().stream()
        .filter(
            earlier ->
                earlier.contributed().isPresent() && !earlier.isVoid(proposal.earlier(), voidCalls))
        .toList();
  }

  private static String title(Contributed then) {
    return "call %s of %s".formatted(then.call().shortId(), then.call().lead().name());
  }
}
