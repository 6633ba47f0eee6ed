package org.gramshare.analyst.study;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramshare.analyst.fit.PlanStanding;
import org.gramshare.analyst.report.ReleaseText;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.SignedPlan;
import org.gramshare.shared.text.Escapes;

/** Sets a study beside the plans that its releases were made under, for an auditor. */
final class PlanRecord {
  private PlanRecord() {}

  /** Whose each plan is, and when each model was fixed. */
  static String of(Study study, List<Release> releases) {
    List<SignedPlan> plans = plans(releases);
    if (plans.isEmpty()) {
      return "No release was made under a plan, so nothing shows when the models were chosen.\n";
    }
    StringBuilder text = new StringBuilder();
    for (SignedPlan signed : plans) {
      Map<String, String> facts = PlanText.origin(signed);
      facts.put(
          "Followed by",
          releases.stream()
              .filter(release -> plans(List.of(release)).contains(signed))
              .map(release -> release.provenance().node())
              .collect(joining(", ")));
      text.append('\n').append(ReleaseText.lines(facts));
    }
    text.append('\n');
    study
        .models()
        .keySet()
        .forEach(
            model ->
                text.append(
                    "Model %s %s.\n"
                        .formatted(
                            model,
                            PlanStanding.of(study.planned(model, List.of()), releases)
                                .orElseThrow()
                                .predicate())));
    departures(study, releases)
        .forEach(sentence -> text.append(Escapes.terminal(sentence)).append('\n'));
    return text.toString();
  }

  /**
   * What the plans have that the study file has not: a model that goes unreported, or another
   * coding.
   */
  static List<String> departures(Study study, List<Release> releases) {
    Set<String> sentences = new LinkedHashSet<>();
    for (SignedPlan signed : plans(releases)) {
      Plan plan = signed.plan();
      if (!plan.study().equals(study.name())) {
        sentences.add(
            "Plan %s is for another study, %s.".formatted(signed.shortId(), plan.study()));
        continue;
      }
      plan.models().stream()
          .filter(
              planned ->
                  study.models().keySet().stream()
                      .noneMatch(model -> planned.isSameAs(study.planned(model, List.of()))))
          .forEach(
              planned ->
                  sentences.add(
                      "The planned model %s, %s, is not in this study."
                          .formatted(planned.name(), planned.formula())));
      study.data().stream()
          .flatMap(data -> DataSection.differences(data, plan.data()).stream())
          .forEach(
              what ->
                  sentences.add(
                      "The study file differs from plan %s in %s. The results follow the plan."
                          .formatted(signed.shortId(), what)));
    }
    return List.copyOf(sentences);
  }

  private static List<SignedPlan> plans(List<Release> releases) {
    return releases.stream()
        .flatMap(release -> release.plan().stream())
        .map(PlanUse::signed)
        .distinct()
        .toList();
  }
}
