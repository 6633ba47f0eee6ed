package org.gramshare.analyst.study;

import static org.gramshare.shared.Reason.ALTERED_STUDY;
import static org.gramshare.shared.Reason.WRONG_NODE;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.gramshare.analyst.bootstrap.BootstrapVersion;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.report.ConsortiumText;
import org.gramshare.analyst.report.ReleaseText;
import org.gramshare.analyst.report.ResultsJson;
import org.gramshare.analyst.report.ResultsText;
import org.gramshare.analyst.trust.PinnedNode;
import org.gramshare.analyst.trust.TrustStore;
import org.gramshare.analyst.verify.Release;
import org.gramshare.analyst.verify.Roster;
import org.gramshare.analyst.verify.Verifier;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.JsonFile;
import org.jspecify.annotations.Nullable;

/**
 * Checks a study's folder with no network: hashes, signatures, proofs, and then the results
 * themselves.
 */
public final class StudyAudit {
  /** Far above the rounding that differs between machines, and far below a printed digit. */
  private static final double TOLERANCE = 1e-6;

  /** Wording may improve between versions. The numbers may not change. */
  private static final Set<String> PROSE = Set.of("warnings", "notes");

  private StudyAudit() {}

  /**
   * Returns what was checked, and under which keys. A node that the auditor has pinned is held to
   * that pin, and any other to the card in the folder.
   *
   * @param claimed a study file that the folder's own must equal
   * @throws GramshareException of kind {@code UNVERIFIED} if any check fails, and otherwise if the
   *     folder cannot be read or a model cannot be fitted
   */
  public static String verify(StudyFolder folder, Optional<Path> claimed, Path home) {
    Study study = folder.checkLock();
    if (claimed.isPresent() && !sameBytes(claimed.get(), folder.study())) {
      throw ALTERED_STUDY.error(
          claimed.get()
              + " is not the study file that "
              + folder.root()
              + " was run from. Verify the folder itself, or run the study again.");
    }
    TrustStore trust = new TrustStore(home);
    StringBuilder account = new StringBuilder();
    List<Release> releases = new ArrayList<>();
    for (Study.Site site : study.sites()) {
      NodeCard card = NodeCard.read(folder.card(site));
      Optional<PinnedNode> own = trust.find(site.node());
      PinnedNode node = own.orElse(PinnedNode.of(card, trust.distrusted()));
      Release release = Verifier.verify(folder.release(site), unused -> node).release();
      study.check(site, release);
      if (!card.continues(node.card()) && !node.card().chain().startsWith(card.chain())) {
        throw WRONG_NODE
            .error(
                folder.card(site)
                    + " is not the card that you pinned for "
                    + site.node()
                    + ". Ask its steward which is theirs.")
            .with("node", site.node());
      }
      compare(folder.receipt(site), ReleaseText.json(release.provenance()), "checkpoint");
      account
          .append(ReleaseText.lines(ReleaseText.provenance(release.provenance())))
          .append(
              own.isPresent()
                  ? "This card is pinned in your home.\n\n"
                  : "This card came from the folder: compare its fingerprint with the hospital's.\n\n");
      account.append(ConsortiumText.members(release, Roster.check(release, trust)));
      releases.add(release);
    }
    boolean outdated = false;
    for (String model : study.models().keySet()) {
      account.append("Model ").append(model).append(": recomputed");
      try {
        compare(folder, model, study.fit(model, releases, Conventions.CURRENT, folder.bootstrap()));
        account.append(", and its JSON and CSV agree.\n");
      } catch (GramshareException today) {
        compareAsVersion01(folder, study, model, releases, today);
        outdated = true;
        account
            .append(" by the rules of version 0.1, and its JSON and CSV agree. ")
            .append(
                today.kind() == GramshareException.Kind.UNVERIFIED
                    ? "Today's corrected rules give other results."
                    : "Today it is refused. "
                        + Escapes.terminal(String.valueOf(today.getMessage())))
            .append('\n');
      }
    }
    return account
        + PlanRecord.of(study, releases)
        + "Study "
        + study.name()
        + (outdated
            ? " verifies as version 0.1 computed it. Run it again before you rely on it.\n"
            : " verifies.\n");
  }

  /** An honest folder must not look forged because a fault has since been mended. */
  private static void compareAsVersion01(
      StudyFolder folder,
      Study study,
      String model,
      List<Release> releases,
      GramshareException today) {
    try {
      compare(
          folder, model, study.fit(model, releases, Conventions.VERSION_0_1, BootstrapVersion.V1));
    } catch (GramshareException then) {
      throw then.kind() == GramshareException.Kind.UNVERIFIED ? then : today;
    }
  }

  private static void compare(StudyFolder folder, String model, Results fresh) {
    compare(folder.result(model, "json"), ResultsJson.stored(fresh), "coefficients");
    compareCsv(folder.result(model, "csv"), ResultsText.csv(fresh));
  }

  private static boolean sameBytes(Path a, Path b) {
    try {
      return Files.mismatch(a, b) < 0;
    } catch (IOException e) {
      throw FileErrors.cannot("read", a, e);
    }
  }

  private static void compare(Path file, JsonObject fresh, String required) {
    JsonObject stored =
        JsonFile.parse(JsonFile.text(file), file.toString(), "a study's result", 1, json -> json);
    if (!stored.has(required) || !agrees(stored, fresh)) {
      throw differs(file);
    }
  }

  /** A later version may compute more, so only what was stored is compared. */
  private static boolean agrees(JsonElement stored, @Nullable JsonElement fresh) {
    if (stored instanceof JsonObject fields && fresh instanceof JsonObject others) {
      return fields.entrySet().stream()
          .allMatch(
              field ->
                  PROSE.contains(field.getKey())
                      || agrees(field.getValue(), others.get(field.getKey())));
    }
    if (stored instanceof JsonArray items && fresh instanceof JsonArray others) {
      return items.size() == others.size()
          && IntStream.range(0, items.size()).allMatch(i -> agrees(items.get(i), others.get(i)));
    }
    if (fresh instanceof JsonPrimitive value && value.isNumber()) {
      return stored.isJsonNull()
          ? !Double.isFinite(value.getAsDouble())
          : stored.isJsonPrimitive() && agrees(stored.getAsString(), value.getAsString());
    }
    return stored.equals(fresh);
  }

  private static boolean agrees(String stored, String fresh) {
    try {
      double value = Double.parseDouble(fresh);
      return stored.equals(fresh)
          || Math.abs(Double.parseDouble(stored) - value) <= TOLERANCE * Math.abs(value) + 1e-14;
    } catch (NumberFormatException e) {
      return stored.equals(fresh);
    }
  }

  private static void compareCsv(Path file, String fresh) {
    List<String[]> stored = JsonFile.text(file).lines().map(line -> line.split(",", -1)).toList();
    List<String[]> expected = fresh.lines().map(line -> line.split(",", -1)).toList();
    boolean same =
        stored.size() == expected.size()
            && IntStream.range(0, stored.size())
                .allMatch(
                    i ->
                        stored.get(i).length > 2
                            && stored.get(i).length <= expected.get(i).length
                            && IntStream.range(0, stored.get(i).length)
                                .allMatch(j -> agrees(stored.get(i)[j], expected.get(i)[j])));
    if (!same) {
      throw differs(file);
    }
  }

  private static GramshareException differs(Path file) {
    return ALTERED_STUDY
        .error(
            file
                + " does not follow from the signed releases. Do not rely on it: run the study again.")
        .with("file", file);
  }
}
