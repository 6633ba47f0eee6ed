package org.gramshare.analyst.report;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Stratum;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Descriptions;
import org.gramshare.shared.release.Statement;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.shared.text.TextTable;

/**
 * What only a consortium's release has, for people and as JSON. For any other release, each method
 * gives nothing.
 */
public final class ConsortiumText {
  private ConsortiumText() {}

  /** Who contributed, for an auditor. */
  public static String members(Release release, List<String> pinned) {
    return release
        .consortium()
        .map(
            sum -> {
              TextTable table =
                  new TextTable("llll", "Member", "Contributed", "Card's fingerprint", "");
              for (Statement statement : sum.statements()) {
                NodeCard card = statement.member();
                table.add(
                    card.name(),
                    statement.signedAt().toString(),
                    card.fingerprint(),
                    card.equals(sum.call().lead())
                        ? "lead"
                        : pinned.contains(card.name()) ? "pinned" : "not pinned");
              }
              return "Each of these %,d sites signed that it contributed to call %s:\n%s%s\n"
                  .formatted(
                      sum.statements().size(),
                      sum.call().shortId(),
                      table,
                      pinned.size() + 1 < sum.statements().size()
                          ? "A card that is not pinned is the lead's word: compare its fingerprint with that hospital's.\n"
                          : "");
            })
        .orElse("");
  }

  /** The call and the strata, as labelled facts. */
  static Stream<Map.Entry<String, String>> facts(Release release) {
    return release.consortium().stream()
        .flatMap(
            sum ->
                Stream.concat(
                    Stream.of(
                        Map.entry(
                            "Consortium",
                            "%,d sites, call %s"
                                .formatted(sum.statements().size(), Sha256.hex(sum.call().id())))),
                    sum.strata().all().stream()
                        .map(stratum -> Map.entry("Stratum", Descriptions.stratum(stratum)))));
  }

  /** Each member's card, as labelled facts. */
  static Stream<Map.Entry<String, String>> cards(Release release) {
    return release.consortium().stream()
        .flatMap(sum -> sum.statements().stream())
        .map(
            statement ->
                Map.entry(
                    "Member",
                    "%s, signed %s; card %s"
                        .formatted(
                            statement.member().name(),
                            statement.signedAt(),
                            statement.member().fingerprint())));
  }

  static void addTo(JsonObject json, Release release) {
    release
        .consortium()
        .ifPresent(
            sum -> {
              JsonObject consortium = new JsonObject();
              consortium.addProperty("call", Sha256.hex(sum.call().id()));
              consortium.add(
                  "members", ResultsJson.array(sum.statements(), ConsortiumText::member));
              consortium.add(
                  "strata", ResultsJson.array(sum.strata().all(), ConsortiumText::stratum));
              json.add("consortium", consortium);
            });
  }

  private static JsonObject member(Statement statement) {
    JsonObject json = new JsonObject();
    json.addProperty("node", statement.member().name());
    json.addProperty("card", statement.member().fingerprint());
    json.addProperty("signed", statement.signedAt().toString());
    return json;
  }

  private static JsonObject stratum(Stratum stratum) {
    JsonObject json = new JsonObject();
    json.addProperty("name", stratum.name());
    json.add("members", JsonFile.array(stratum.members()));
    json.addProperty("n", stratum.rows());
    json.addProperty("m", stratum.sampleRows());
    json.add("rounded_totals", ResultsJson.array(stratum.totals(), JsonPrimitive::new));
    return json;
  }
}
