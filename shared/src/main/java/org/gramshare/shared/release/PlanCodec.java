package org.gramshare.shared.release;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.v1.PlanMessage;

/** A plan to and from its message. */
final class PlanCodec {
  private PlanCodec() {}

  static PlanMessage encode(Plan plan) {
    PlannedData data = plan.data();
    PlanMessage.Builder message =
        PlanMessage.newBuilder()
            .setStudy(plan.study())
            .setDataset(data.dataset())
            .setAnalyst(plan.analyst().name())
            .setAnalystKey(plan.analyst().fingerprint())
            .setSignedAt(plan.signedAt().getEpochSecond())
            .addAllColumns(data.columns().stream().map(PlanCodec::encode).toList())
            .setWhere(data.where())
            .setBy(data.by().orElse(""));
    data.outcomes()
        .forEach(
            (column, family) -> message.addOutcomesBuilder().setColumn(column).setFamily(family));
    for (DerivedTerm term : data.terms()) {
      message
          .addTermsBuilder()
          .addAllTransforms(term.transforms().stream().map(DerivationCodec::encode).toList())
          .addAllColumns(term.columns());
    }
    for (PlannedModel model : plan.models()) {
      message
          .addModelsBuilder()
          .setName(model.name())
          .setFormula(model.formula())
          .setFamily(model.family())
          .addAllOptions(model.options())
          .addAllSites(model.sites())
          .addAllNeeds(model.needs());
    }
    return message.build();
  }

  private static PlanMessage.Column encode(PlannedColumn column) {
    PlanMessage.Column.Builder message =
        PlanMessage.Column.newBuilder()
            .setName(column.name())
            .setLabel(column.label())
            .setUnit(column.unit())
            .addAllLevels(column.levels())
            .setOrdered(column.ordered())
            .setEvent(column.event())
            .setBottom(column.bottom())
            .setTop(column.top())
            .setKeepsMissing(column.keepsMissing())
            .setEssential(column.essential())
            .setImputed(column.imputed());
    column.fill().ifPresent(message::setFill);
    return message.build();
  }

  static Plan decode(PlanMessage message, AnalystCard analyst) {
    Map<String, String> outcomes = new LinkedHashMap<>();
    message
        .getOutcomesList()
        .forEach(outcome -> outcomes.put(outcome.getColumn(), outcome.getFamily()));
    return new Plan(
        message.getStudy(),
        analyst,
        Instant.ofEpochSecond(message.getSignedAt()),
        new PlannedData(
            message.getDataset(),
            message.getColumnsList().stream().map(PlanCodec::decode).toList(),
            outcomes,
            message.getTermsList().stream()
                .map(
                    term ->
                        new DerivedTerm(
                            DerivationCodec.transforms(term.getTransformsList()),
                            term.getColumnsList()))
                .toList(),
            message.getWhere(),
            Optional.of(message.getBy()).filter(by -> !by.isEmpty())),
        message.getModelsList().stream()
            .map(
                model ->
                    new PlannedModel(
                        model.getName(),
                        model.getFormula(),
                        model.getFamily(),
                        model.getOptionsList(),
                        model.getSitesList(),
                        model.getNeedsList()))
            .toList());
  }

  private static PlannedColumn decode(PlanMessage.Column column) {
    return new PlannedColumn(
        column.getName(),
        column.getLabel(),
        column.getUnit(),
        column.getLevelsList(),
        column.getOrdered(),
        column.getEvent(),
        column.getBottom(),
        column.getTop(),
        column.getKeepsMissing(),
        column.hasFill() ? OptionalDouble.of(column.getFill()) : OptionalDouble.empty(),
        column.getEssential(),
        column.getImputed());
  }
}
