package org.gramshare.custodian.policy;

import java.util.List;
import org.gramshare.custodian.table.Group;
import org.gramshare.shared.release.Manifest;

/**
 * A group's Gram matrix is a release of its own, so every rule applies to it. And the same people
 * are grouped in one way only: some groups of one column, less one of another, could be a few
 * people.
 */
final class GroupRule {
  private GroupRule() {}

  /** Returns each group's review. */
  static List<Review> check(Proposal proposal, Findings findings) {
    if (!findings.violations().isEmpty()) {
      return List.of(); // The groups may yet change.
    }
    List<Manifest> sameRows = findings.sameRows();
    List<Review> groups =
        proposal.groups().stream().map(group -> Review.of(group, findings.policy())).toList();
    for (Manifest earlier : sameRows) {
      if (earlier.moments().groups().isPresent()
          && groups.stream().anyMatch(group -> !group.findings().sameRows().contains(earlier))
          && findings.recordsBreach(Limit.MIN_CHANGE, 1)) {
        findings.addViolation(
            Limit.MIN_CHANGE,
            "Version %d of %s has the same people in groups by '%s'. Subtracting other groups from those could isolate a few people. Keep the same groups, or leave 'by' out."
                .formatted(
                    earlier.version(),
                    earlier.dataset(),
                    earlier.moments().groups().get().column()),
            List.of());
      }
    }
    add(groups, findings);
    return groups;
  }

  static void add(List<Review> groups, Findings findings) {
    for (Review review : groups) {
      Group group = review.proposal().group().orElseThrow();
      if (review.findings().isViolated(Limit.MIN_ROWS)) {
        // No other remedy can help it.
        findings.recordsBreach(Limit.MIN_ROWS, (double) review.proposal().n());
        findings.addViolation(
            Limit.MIN_ROWS,
            "The group %s has %,d complete rows, and %s are needed. If '%s' has other levels to spare, merge it with one, or leave its rows out with 'where'. Otherwise release without 'by'. Under a plan, ask the analyst for one without 'by': its releases pool with the others in models of the whole table."
                .formatted(
                    group.title(),
                    review.proposal().n(),
                    findings.limitText(Limit.MIN_ROWS),
                    group.column()),
            List.of());
      } else {
        findings.addPart("the group " + group.title(), review.findings());
      }
    }
  }
}
