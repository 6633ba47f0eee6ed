package org.gramshare.custodian.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.custodian.node.SiteShare;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.sum.Layout;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.Templates;

/**
 * What a steward learns before a share leaves, or a sum is published. It may quote real values, so
 * it is for the steward alone.
 *
 * @param findings those of the site's part, or of the sum if that was reached
 * @param share the site's own part, unless the policy keeps it out
 * @param disclosures who will learn what
 * @param ofSum whether the findings are those of the sum
 */
public record CallReview(
    String node,
    Call call,
    PlanReview plan,
    Findings findings,
    Optional<SiteShare> share,
    List<Told> disclosures,
    boolean ofSum,
    List<Remedy> applied,
    List<String> notes,
    List<Warning> warnings) {
  /** What one party will learn, a sentence each. */
  public record Told(String heading, List<String> facts) {}

  /** Whether no rule objects. */
  public boolean isAllowed() {
    return findings.violations().isEmpty();
  }

  /** One self-contained HTML page. */
  public String html() {
    Map<String, Object> model = StewardReport.verdict(node, findings, applied, Optional.of(plan));
    Optional<Review> sample = share.flatMap(SiteShare::sampleReview);
    model.put("call", call.shortId());
    model.put("standing", share.map(SiteShare::standing).orElse(""));
    model.put(
        "disclosures",
        disclosures.stream()
            .map(told -> Map.of("heading", told.heading(), "facts", told.facts()))
            .toList());
    model.put(
        "totals",
        share
            .filter(own -> own.givesMeans() || own.member().stratum().isPresent())
            .map(CallReview::totals)
            .orElse(List.of()));
    model.put(
        "roster",
        call.roster().stream()
            .map(card -> Map.of("name", card.name(), "fingerprint", card.fingerprint()))
            .toList());
    model.put("notes", notes);
    model.put("warnings", warnings);
    model.put("ruled", ofSum ? "the sum" : sample.isPresent() ? "this site's sample" : "");
    model.put(
        "rules",
        StewardReport.rules(ofSum ? findings : sample.map(Review::findings).orElse(findings)));
    model.put(
        "panels",
        sample
            .flatMap(
                review ->
                    review.sample().map(rows -> Histograms.of(review.proposal().training(), rows)))
            .orElse(List.of()));
    return Templates.render(CallReview.class, "call.html", model);
  }

  private static List<Map<String, String>> totals(SiteShare share) {
    Layout layout = share.addend().gram().layout();
    List<Double> totals = layout.roundedTotals(share.addend().gram().moments());
    return IntStream.range(0, totals.size())
        .mapToObj(
            slot ->
                Map.of(
                    "slot",
                    layout.schema().slotNames().get(slot),
                    "total",
                    plain(totals.get(slot)),
                    "step",
                    plain(layout.step(slot))))
        .toList();
  }

  private static String plain(double value) {
    return value == Math.rint(value) ? Levels.plain(value) : Numbers.significant(value, 7);
  }
}
