package org.gramshare.analyst.study;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.Setting;

/** The coding of an existing release, as the start of a plan. */
record ReleasedCoding(Release release) {
  /** Those of its plan, which has every level, or else its measured columns. */
  List<PlannedColumn> columns() {
    if (release.plan().isPresent()) {
      return release.plan().get().plan().data().columns();
    }
    Changes changes = release.disclosure().specChanges();
    Set<String> flags =
        release.schema().columns().stream()
            .map(Column::name)
            .filter(changes::fills)
            .map(Change.Filled::flagOf)
            .collect(Collectors.toSet());
    return release.schema().columns().stream()
        .filter(
            column ->
                column.derivation() == null
                    && !flags.contains(column.name())
                    && (!column.isFactor() || knownLevels(column).size() > 1))
        .map(column -> planned(column, changes.about(column.name())))
        .toList();
  }

  private static List<String> knownLevels(Column column) {
    return column.levels().stream().filter(level -> !level.equals(PlannedColumn.MISSING)).toList();
  }

  private static PlannedColumn planned(Column column, List<Change> changes) {
    boolean flag = column.type() == Column.Type.FLAG;
    double bottom = flag ? 0 : Double.NEGATIVE_INFINITY;
    double top = flag ? 1 : Double.POSITIVE_INFINITY;
    OptionalDouble fill = OptionalDouble.empty();
    for (Change change : changes) {
      if (change instanceof Change.BottomCoded coded) {
        bottom = coded.bound();
      } else if (change instanceof Change.TopCoded coded) {
        top = coded.bound();
      } else if (change instanceof Change.Filled filled) {
        fill = OptionalDouble.of(filled.value());
      }
    }
    return new PlannedColumn(
        column.name(),
        column.label(),
        column.unit(),
        knownLevels(column),
        false,
        column.event(),
        bottom,
        top,
        fill.isPresent() || column.levels().contains(PlannedColumn.MISSING),
        fill,
        false,
        changes.stream().anyMatch(Change.Imputed.class::isInstance));
  }

  /**
   * What one site's release cannot tell of a factor's levels everywhere, if the plan has them as
   * they are.
   */
  Optional<String> doubt(PlannedColumn planned) {
    return release.schema().find(planned.name()).filter(own -> release.plan().isEmpty()).stream()
        .flatMap(own -> release.disclosure().specChanges().merges(own).stream())
        .filter(merge -> planned.levels().contains(merge.level()))
        .findFirst()
        .map(
            merge ->
                "%s made the level '%s' of %s by merging. List the levels that it holds in its place."
                    .formatted(release.provenance().node(), merge.level(), planned.name()));
  }

  /** A study file with all its columns, and a model of each declared outcome on the others. */
  String draft() {
    List<PlannedColumn> columns = columns();
    StringBuilder yaml =
        new StringBuilder(
            "version: 2\nstudy: %s\ndata:\n  dataset: %s\n  columns:  # add the levels that other sites have, and give each number its unit and bounds\n"
                .formatted(release.provenance().receipt().study(), release.provenance().dataset()));
    columns.forEach(
        column ->
            yaml.append(
                "    %s: {%s}%s\n"
                    .formatted(
                        Setting.quote(column.name()),
                        settings(column),
                        doubt(column)
                            .map(doubt -> "  # check: " + Escapes.terminal(doubt))
                            .orElse(""))));
    release
        .plan()
        .map(use -> use.plan().data().where())
        .filter(where -> !where.isEmpty())
        .ifPresent(where -> yaml.append("  where: ").append(Setting.quote(where)).append('\n'));
    yaml.append("models:  # as '- {name: main, formula: died ~ age + sex, family: binomial}'\n");
    List<String> outcomes =
        release.disclosure().outcomes().stream().map(Disclosure.Outcome::column).toList();
    String covariates =
        columns.stream()
            .filter(
                column ->
                    !outcomes.contains(column.name())
                        && release.schema().hazards().stream()
                            .noneMatch(hazard -> hazard.inputs().contains(column.name())))
            .map(column -> Formula.quote(column.name()))
            .collect(joining(" + "));
    for (Disclosure.Outcome outcome : release.disclosure().outcomes()) {
      int place = outcomes.indexOf(outcome.column());
      boolean measured =
          columns.stream().anyMatch(column -> column.name().equals(outcome.column()));
      yaml.append(
          "  - name: %s\n    formula: %s\n    family: %s\n"
              .formatted(
                  place == 0 ? "main" : "model-" + (place + 1),
                  Setting.quote(
                      (measured
                              ? Formula.quote(outcome.column())
                              : derivedOutcome(outcome.column()))
                          + " ~ "
                          + (covariates.isEmpty() ? "1" : covariates)),
                  Setting.quote(outcome.family())));
    }
    return yaml.toString();
  }

  private String derivedOutcome(String column) {
    return release.schema().hazards().stream()
        .filter(hazard -> hazard.term().equals(column))
        .map(
            hazard ->
                "Surv(%s, %s)"
                    .formatted(Formula.quote(hazard.time()), Formula.quote(hazard.event())))
        .findFirst()
        .orElse(column);
  }

  private static String settings(PlannedColumn column) {
    return Stream.of(
            column.isFactor() ? "levels: " + Setting.list(column.levels()) : "type: number",
            column.ordered() ? "ordered: true" : "",
            text("event", column.event()),
            text("unit", column.unit()),
            number("bottom", column.bottom()),
            number("top", column.top()),
            !column.keepsMissing() ? "" : column.isFactor() ? "missing: level" : "missing: fill",
            column.imputed() ? "missing: impute" : "",
            number("fill", column.fill().orElse(Double.NaN)),
            column.essential() ? "essential: true" : "",
            text("label", column.label()))
        .filter(setting -> !setting.isEmpty())
        .collect(joining(", "));
  }

  private static String text(String key, String value) {
    return value.isEmpty() ? "" : key + ": " + Setting.quote(value);
  }

  private static String number(String key, double value) {
    return Double.isFinite(value) ? key + ": " + Levels.plain(value) : "";
  }
}
