package org.gramshare.analyst;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.analyst.study.StudyPlan;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.text.Setting;

/** An analyst who signs plans, with a key that is made once. */
public final class Planner {
  private static final TransportKey KEY = TransportKey.forAnalyst("alice");

  private Planner() {}

  /** The plan of a study file with this text. */
  public static StudyPlan plan(Path folder, String study, Optional<Release> from) {
    Path file = folder.resolve("study.yaml");
    WholeFile.write(file, study);
    return StudyPlan.of(
        file,
        from,
        new Identity(new AnalystCard("alice", KEY.certificate()), KEY),
        Clock.systemUTC());
  }

  /** The same, with these columns and logistic or Cox models, which are named m1, m2 and so on. */
  public static StudyPlan plan(Path folder, String columns, String... formulas) {
    return plan(
        folder,
        "version: 2\nstudy: trial\ndata: {dataset: icu, columns: {"
            + columns
            + "}}\nmodels:\n"
            + IntStream.range(0, formulas.length)
                .mapToObj(
                    i ->
                        "  - {name: m%d, formula: %s, family: %s}\n"
                            .formatted(
                                i + 1,
                                Setting.quote(formulas[i]),
                                formulas[i].startsWith("Surv") ? "cox" : "binomial"))
                .collect(joining()),
        Optional.empty());
  }
}
