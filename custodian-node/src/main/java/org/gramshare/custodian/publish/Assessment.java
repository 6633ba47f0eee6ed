package org.gramshare.custodian.publish;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.report.PlanReview;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Schema;

/**
 * What the steward learns of a release before it is stored. It outlives the table, but may quote
 * real values, so it is for the steward alone.
 *
 * @param rows the real rows that are kept
 * @param parts what is released besides one Gram matrix, in words that follow it
 * @param generator how the sample was made, in the release's words
 * @param findings the policy's measures and violations, and the remedies that are left
 * @param membership how well the release tells its members from others, in a sentence or two
 * @param applied the remedies that fixing applied
 * @param fidelity one for each declared outcome, if the policy allows the release
 * @param plan what the site made of the plan, if there is one
 * @param notes how the table was read
 */
public record Assessment(
    Schema schema,
    long rows,
    String parts,
    int sampleRows,
    String generator,
    Findings findings,
    String membership,
    List<Remedy> applied,
    List<OutcomeFidelity> fidelity,
    Optional<PlanReview> plan,
    List<String> notes,
    List<Warning> warnings) {

  /** A declared outcome's corrected fit, beside its fit on the real rows. */
  public record OutcomeFidelity(String summary, List<DeclaredModel.Comparison> terms) {}

  static Assessment of(
      Preparation prepared, Optional<PlanReview> plan, Optional<Warning> uncovered) {
    Draft draft = prepared.draft();
    Findings findings = draft.review().findings();
    List<Warning> warnings = new ArrayList<>(prepared.dataset().warnings());
    if (findings.violations().isEmpty()) {
      warnings.addAll(draft.warnings());
      uncovered.ifPresent(warnings::add);
    }
    return new Assessment(
        prepared.dataset().schema(),
        prepared.dataset().moments().n(),
        draft.parts(),
        draft.proposal().sampleRows(),
        draft.disclosure().generator(),
        findings,
        draft.membership(),
        prepared.applied(),
        draft.fidelity().stream()
            .map(outcome -> new OutcomeFidelity(outcome.summary(), outcome.terms()))
            .toList(),
        plan,
        prepared.dataset().notes(),
        List.copyOf(warnings));
  }

  /** Whether no rule objects. */
  public boolean isAllowed() {
    return findings.violations().isEmpty();
  }
}
