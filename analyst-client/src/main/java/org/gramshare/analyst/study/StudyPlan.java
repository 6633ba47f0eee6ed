package org.gramshare.analyst.study;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;

import java.io.StringReader;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.FitRequest;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.formula.Planning;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.plan.UsualLimits;
import org.gramshare.shared.release.SignedPlan;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.Setting;
import org.gramshare.shared.text.TextTable;

/**
 * A study file made into a plan.
 *
 * @param notes what was chosen for the analyst
 */
public record StudyPlan(SignedPlan signed, List<String> notes, List<Warning> warnings) {
  /**
   * Works out what the models need, and signs it.
   *
   * @param from a release whose coding fills in what the file leaves out
   * @throws GramshareException if the file has a mistake, or a model does not suit its columns
   */
  public static StudyPlan of(Path file, Optional<Release> from, Identity analyst, Clock clock) {
    Study study = Study.read(file);
    Optional<ReleasedCoding> coding = from.map(ReleasedCoding::new);
    Setting data =
        study
            .data()
            .orElseGet(
                () ->
                    from.isPresent()
                        ? Setting.parse(file.toString(), new StringReader("{}"))
                        : Setting.read(file).get("data"));
    Set<String> used =
        study.models().values().stream()
            .flatMap(model -> Formula.parse(model.formula()).names().stream())
            .collect(Collectors.toSet());
    String dataset =
        data.find("dataset")
            .map(Setting::text)
            .or(() -> from.map(release -> release.provenance().dataset()))
            .orElse(study.name());
    PlannedData asked =
        DataSection.read(
            data, dataset, coding.map(ReleasedCoding::columns).orElse(List.of()), used);

    checkGroups(study, asked);
    Planning planning = new Planning(asked, from.map(Release::sample));
    Map<String, Planning.Needs> needs = new LinkedHashMap<>();
    study
        .models()
        .forEach(
            (name, model) ->
                needs.put(
                    name,
                    add(planning, name, model, requireNonNull(study.extras().get(name)), asked)));
    PlannedData whole =
        new PlannedData(
            dataset,
            asked.columns(),
            outcomes(asked, study, needs),
            planning.terms(),
            asked.where(),
            asked.by());
    List<PlannedModel> models =
        needs.entrySet().stream()
            .map(model -> study.planned(model.getKey(), model.getValue().names()))
            .toList();

    List<String> notes = new ArrayList<>(planning.notes());
    coding.ifPresent(
        own -> whole.columns().forEach(column -> own.doubt(column).ifPresent(notes::add)));
    whole.terms().stream()
        .flatMap(term -> term.transforms().stream())
        .distinct()
        .forEach(side -> undefined(side, whole).ifPresent(notes::add));

    List<Warning> warnings =
        needs.values().stream()
            .map(Planning.Needs::design)
            .flatMap(
                design ->
                    Stream.concat(
                        design.warnings().stream(),
                        design.outcome().time().flatMap(asked::column).stream()
                            .filter(time -> Double.isFinite(time.top()))
                            .map(time -> Derivation.Hazard.cappedTime(time.name()))))
            .distinct()
            .toList();
    return new StudyPlan(
        SignedPlan.sign(
            new Plan(study.name(), analyst.card(), clock.instant(), whole, models), analyst.key()),
        notes,
        warnings);
  }

  /** A study file to start from, with a release's columns. */
  public static String draft(Release release) {
    return new ReleasedCoding(release).draft();
  }

  /** A subset is of the groups that the plan asks for. */
  private static void checkGroups(Study study, PlannedData data) {
    study
        .models()
        .forEach(
            (name, model) -> {
              List<String> read =
                  model
                      .subset()
                      .map(subset -> Formula.ofCondition(subset).names())
                      .orElse(List.of())
                      .stream()
                      .filter(column -> data.column(column).isPresent())
                      .toList();
              boolean grouped =
                  model.subset().isPresent()
                      || requireNonNull(study.extras().get(name))
                          .contains(FitRequest.Extra.BY_GROUP);
              if (grouped
                  && (data.by().isEmpty()
                      || (model.subset().isPresent() && !read.equals(List.of(data.by().get()))))) {
                throw BAD_SETTING
                    .error(
                        "Model '%s' is fitted in groups, so 'data' needs 'by: %s'."
                            .formatted(name, read.size() == 1 ? read.get(0) : "FACTOR"))
                    .with("model", name);
              }
            });
  }

  private static Optional<String> undefined(Derivation transform, PlannedData data) {
    return transform instanceof Derivation.Log log
        ? data.column(log.input())
            .filter(
                column -> Double.isFinite(column.bottom()) && column.bottom() + log.shift() <= 0)
            .map(
                column ->
                    "%s is not defined at the 'bottom' of %s. A site that has such a value cannot release it: raise the bound."
                        .formatted(log.term(), column.name()))
        : Optional.empty();
  }

  private static Planning.Needs add(
      Planning planning, String name, Glm model, Set<FitRequest.Extra> extras, PlannedData data) {
    try {
      Planning.Needs needs = planning.add(Formula.parse(model.formula()));
      needs.design().checkSurvival(model.family());
      checkFittable(needs.design(), model, extras, data);
      Column outcome = needs.design().outcome().column();
      // What a number's values are is for each site to find, unless its bounds rule out 0 and 1.
      if (outcome.isFactor()
          || ((model.family().distribution() == Family.Distribution.BINOMIAL
                  || model.family().isCox())
              && data.column(outcome.name())
                  .filter(column -> column.bottom() > 0 || column.top() < 1)
                  .isPresent())) {
        model.family().checkOutcome(outcome, "");
      }
      for (String column : needs.design().outcomeColumns()) {
        if (data.column(column).filter(own -> own.keepsMissing() || own.imputed()).isPresent()) {
          throw BAD_SETTING
              .error(
                  "'%s' is an outcome, so its missing values cannot be kept: that would invent results. Take 'missing' off it."
                      .formatted(column))
              .with("column", column);
        }
      }
      return needs;
    } catch (GramshareException e) {
      throw e.restated(
              "Model '"
                  + name
                  + "': "
                  + e.getMessage()
                  + (e.reason() == UNKNOWN_COLUMN ? " Add it under 'columns'." : ""))
          .with("model", name);
    }
  }

  /** Refuses now what would otherwise fail only after every site had published. */
  private static void checkFittable(
      Design design, Glm model, Set<FitRequest.Extra> extras, PlannedData data) {
    design.checkRandomIntercept(model.family());
    boolean drop1 = extras.contains(FitRequest.Extra.DROP1);
    if (drop1 && !model.family().hasLikelihood()) {
      throw BAD_SETTING.error("'drop1' needs a family with its usual link. Take it off.");
    }
    for (String column : design.measuredColumns()) {
      if ((drop1 || design.hasRandomIntercept())
          && data.column(column).filter(PlannedColumn::imputed).isPresent()) {
        throw BAD_SETTING
            .error(
                "'%s' is imputed, so the model cannot have %s. Take one of them off."
                    .formatted(column, drop1 ? "'drop1'" : "(1 | site)"))
            .with("column", column);
      }
    }
    if (design
        .outcome()
        .time()
        .flatMap(data::column)
        .filter(time -> time.top() <= 1 && time.unit().isEmpty())
        .isPresent()) {
      throw BAD_SETTING.error(
          "Its time is never above 1. In Surv() the time comes first, and then the event. If that is a time, give its unit.");
    }
  }

  /**
   * Those that the file declares, and then the models' own. A sample is balanced for each on all
   * that is no outcome, so one that is another model's covariate is not added.
   */
  private static Map<String, String> outcomes(
      PlannedData asked, Study study, Map<String, Planning.Needs> needs) {
    Set<String> covariates =
        needs.values().stream()
            .map(Planning.Needs::design)
            .flatMap(
                design ->
                    design.measuredColumns().stream()
                        .filter(column -> !design.outcomeColumns().contains(column)))
            .collect(Collectors.toSet());
    Map<String, String> outcomes = new LinkedHashMap<>(asked.outcomes());
    needs.forEach(
        (name, own) ->
            own.declarable()
                .filter(unused -> Collections.disjoint(covariates, own.design().outcomeColumns()))
                .ifPresent(
                    outcome ->
                        outcomes.putIfAbsent(
                            outcome,
                            requireNonNull(study.models().get(name))
                                .family()
                                .distribution()
                                .toString())));
    return outcomes;
  }

  /**
   * How many rows a site with the default policy needs, for the whole plan and for each model
   * alone.
   */
  public String rowsNeeded() {
    Plan plan = signed.plan();
    List<Column> all = plan.data().whole().columns();
    List<String> open = plan.data().unbounded();
    TextTable table =
        new TextTable(
            "lrrr", "Complete rows that a site needs", "Columns", "At least", "To be balanced");
    addRow(table, "for the whole plan", all);
    for (PlannedModel model : plan.models()) {
      Set<String> needs = new HashSet<>(model.needs());
      needs.addAll(plan.essential());
      needs.addAll(plan.data().outcomes().keySet());
      List<Column> own =
          all.stream()
              .filter(
                  column ->
                      needs.contains(
                          column.derivation() == null ? column.name() : column.derivation().term()))
              .toList();
      if (own.size() < all.size()) {
        addRow(table, "for " + model.name() + " alone", own);
      }
    }
    return table
        + "These are for the default policy. A balanced sample keeps estimates closer to the real fit.\n"
        + "A level also needs %d people at a site, or is merged there.\n"
            .formatted(UsualLimits.ROWS_PER_LEVEL)
        + plan.data()
            .by()
            .map(by -> "Each group of " + by + " needs so many by itself.\n")
            .orElse("")
        + (plan.data().suitsAConsortium()
            ? "Smaller sites can join as a consortium"
                + (open.isEmpty()
                    ? ""
                    : ", if the plan gives a 'bottom' and a 'top' for " + String.join(", ", open))
                + ".\n"
            : "");
  }

  private void addRow(TextTable table, String what, List<Column> columns) {
    int balanced =
        (int)
            signed.plan().data().outcomes().values().stream()
                .filter(family -> family.isEmpty() || !Family.named(family).isLinear())
                .count();
    table.add(
        what,
        Numbers.count(columns.stream().mapToInt(Column::width).sum()),
        Numbers.count(UsualLimits.rowsNeeded(columns, 0)),
        Numbers.count(UsualLimits.rowsNeeded(columns, balanced)));
  }
}
