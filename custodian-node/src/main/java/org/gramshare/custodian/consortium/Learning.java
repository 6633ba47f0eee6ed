package org.gramshare.custodian.consortium;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.custodian.node.SiteShare;
import org.gramshare.custodian.report.CallReview;
import org.gramshare.custodian.sum.Member;
import org.gramshare.custodian.sum.SummedTable;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.release.Descriptions;

/** What each party will learn, in sentences for a steward. */
final class Learning {
  private Learning() {}

  static List<CallReview.Told> ofShare(Call call, SiteShare share, List<Change> changes) {
    Member member = share.member();
    String sum = "the Gram matrix of the %,d sites together".formatted(call.roster().size());
    List<String> lead = new ArrayList<>();
    lead.add("It will see " + sum + ", before any remedy, and not this site's own.");
    member
        .stratum()
        .ifPresentOrElse(
            own ->
                lead.add(
                    "This site has %,d rows. With that go its totals, rounded, and %,d synthetic rows."
                        .formatted(own.rows(), own.sample().count())),
            () ->
                lead.add(
                    "This site has %,d to %,d rows. It gives no sample, and no total of its own."
                        .formatted(
                            member.rowsAtMost() - Member.ROWS_STEP + 1, member.rowsAtMost())));
    if (share.givesMeans()) {
      lead.add(
          "This site's rounded totals are summed in secret with other small sites'. If there are only one or two such sites, or a later call has too many columns for this one to give them, the lead can work them out.");
    }
    if (member.alsoAlone()) {
      lead.add("These rows are, or may be, released by this site alone too.");
    }
    changes.forEach(change -> lead.add("This site's statement: " + change.sentence()));
    lead.add(
        "This site's privacy limits, and which of the plan's models came after an earlier release here.");
    List<String> analysts =
        List.of(
            "They will see " + sum + ", once it meets the strictest of the members' limits.",
            ofSiteItself(share),
            "That this site contributed, with its card and its privacy limits."
                + (changes.isEmpty() ? "" : " Its statements above, without its name."));
    return List.of(
        new CallReview.Told("What the lead, " + call.lead().name() + ", will learn", lead),
        new CallReview.Told("What the analysts will learn", analysts));
  }

  private static String ofSiteItself(SiteShare share) {
    if (share.member().stratum().isPresent()) {
      return "They will see this site's rows, rounded totals and sample, under its name. If the small sites are too few to stand by themselves, it may be counted among them instead.";
    }
    return "They will see the rows and totals of all the small sites together, and "
        + (share.givesMeans()
            ? "how far the means of those that give totals differ. If only two do, that is how this site differs from the other."
            : "no total of this site by itself. If every other small site gives its totals, they can work out this one's number of rows.");
  }

  static List<CallReview.Told> ofSum(SummedTable sum, Disclosure disclosure) {
    Schema schema = sum.schema();
    List<String> facts = new ArrayList<>();
    facts.add(
        "The Gram matrix of %,d rows by %,d columns, which gives every level's count and every two-way table."
            .formatted(sum.moments().n(), schema.width()));
    IntStream.range(0, schema.columns().size())
        .forEach(
            j ->
                facts.add(
                    schema.column(j).name()
                        + ": "
                        + Descriptions.summary(schema, sum.moments(), j)
                        + "."));
    sum.strata()
        .all()
        .forEach(stratum -> facts.add("Stratum " + Descriptions.stratum(stratum) + "."));
    if (sum.strata().all().size() > 1) {
      facts.add("Each stratum's total of every column, rounded.");
    }
    sum.strata()
        .between()
        .ifPresent(
            between ->
                facts.add(
                    "How far the rounded means of %,d small sites differ, which have %,d rows together."
                        .formatted(between.sites(), between.scatter().n())));
    facts.add("The sample: " + disclosure.generator() + ".");
    facts.addAll(disclosure.changes());
    facts.add("The plan, and each member's card, signed statement and privacy limits.");
    return List.of(new CallReview.Told("What the analysts will learn", facts));
  }
}
