package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.WarningReason.BEYOND_PLAN_BOUNDS;
import static org.gramshare.shared.WarningReason.MODELS_NOT_JOINED;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.spec.Units;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.text.Numbers;

/**
 * Checks that a source, as its spec maps it, has the columns, levels and units of the plan. With no
 * plan, all is well.
 */
final class Conformity {
  /** A bound may be meant to cap a tail. Beyond this share, another unit is the likelier cause. */
  private static final double MANY_BEYOND = 0.05;

  private final RawTable raw;
  private final DatasetSpec spec;
  private final List<String> notes = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();

  Conformity(RawTable raw, DatasetSpec spec) {
    this.raw = raw;
    this.spec = spec;
  }

  /** Those of these names that the plan has and the source has not. Each is an obstacle. */
  Set<String> absent(
      Set<String> names, Function<RawColumn, Verdict> typing, Consumer<Obstacle> obstacles) {
    List<PlannedColumn> absent =
        names.stream()
            .filter(name -> !raw.has(name))
            .flatMap(name -> spec.column(name).planned().stream())
            .toList();
    if (absent.isEmpty()) {
      return Set.of();
    }
    Plan plan = spec.plan().orElseThrow();
    Set<String> taken =
        names.stream().flatMap(name -> spec.sourcesOf(name).stream()).collect(Collectors.toSet());
    Map<String, ColumnMatch> matches =
        ColumnMatch.all(
            absent,
            raw.columns().stream()
                .filter(column -> !taken.contains(column.original().name()) && !column.isComputed())
                .toList(),
            typing);
    Set<String> lacking =
        plan.data().columns().stream()
            .map(PlannedColumn::name)
            .filter(
                name ->
                    !spec.column(name).released() || (!raw.has(name) && !matches.containsKey(name)))
            .collect(Collectors.toSet());
    for (PlannedColumn column : absent) {
      String name = column.name();
      String problem =
          "The plan asks for '%s' (%s), and %s has no column of that name."
              .formatted(name, PlanText.coding(column), raw.source());
      ColumnMatch match = matches.get(name);
      if (match != null) {
        Remedy line = Remedy.on(name, "from: " + Remedy.quote(match.source().name()));
        obstacles.accept(
            match.certain()
                ? new Obstacle(problem, line)
                : new Obstacle(
                    problem
                        + " If it is '%s', add the remedy %s. 'inspect --plan' proposes all such lines."
                            .formatted(match.source().name(), line.yaml())));
      } else {
        obstacles.accept(
            new Obstacle(
                problem
                    + " Name the source's own with 'from'; 'inspect --plan' helps. Without it, this site "
                    + plan.joining(lacking::contains)
                    + ".",
                spec.essential().contains(name) || plan.joined(lacking::contains).isEmpty()
                    ? List.of()
                    : List.of(Remedy.leaveOut(name).doubting("no column here seems to be it"))));
      }
    }
    return absent.stream().map(PlannedColumn::name).collect(Collectors.toSet());
  }

  /** Whether a usable column's values are in the plan's terms. If not, that is an obstacle. */
  boolean admits(RawColumn column, Consumer<Obstacle> obstacles) {
    Optional<Obstacle> found =
        column
            .spec()
            .planned()
            .flatMap(
                planned ->
                    opposite(column, planned)
                        .or(
                            () ->
                                planned.isFactor()
                                    ? ofLevels(column, planned)
                                        .or(() -> hiddenMerge(column, planned))
                                    : ofUnit(column, planned).or(() -> ofBounds(column, planned))));
    found.ifPresent(obstacles);
    return found.isEmpty();
  }

  /** What the name of a planned column shows to be wrong, whatever its cells hold. */
  static Optional<Obstacle> ofHeader(RawColumn column) {
    return column
        .spec()
        .planned()
        .flatMap(
            planned ->
                planned.isFactor() || planned.isFlag()
                    ? oppositeByName(column, planned)
                    : ofUnit(column, planned));
  }

  private static Optional<Obstacle> ofLevels(RawColumn column, PlannedColumn planned) {
    Map<String, Long> unplanned = new FactorCoding(column).unplanned();
    if (unplanned.isEmpty()) {
      return Optional.empty();
    }
    LevelMatch match =
        LevelMatch.of(column.labelCounts().keySet(), planned.levels()).only(unplanned.keySet());
    String problem =
        "Column %s has levels that the plan does not know: %s. The plan's are %s. Map them with 'recode', or list under 'missing-codes' those that mean \"not known\"."
                .formatted(
                    column.title(), SpecDraft.counts(unplanned), Remedy.list(planned.levels()))
            + column.spec().recodedLevels().entrySet().stream()
                .filter(recode -> unplanned.containsKey(recode.getKey()))
                .map(
                    recode ->
                        " The spec recodes '%s' as '%s', which is none of them."
                            .formatted(recode.getKey(), recode.getValue()))
                .collect(joining());
    if (match.settings().isEmpty()) {
      return Optional.of(new Obstacle(problem));
    }
    String source = column.original().name();
    String meaning =
        source.equalsIgnoreCase(column.name()) || match.levels().isEmpty()
            ? ""
            : "'%s' is taken to say the same as '%s', and not the opposite"
                .formatted(source, column.name());
    Remedy line =
        Remedy.on(column.name(), match.settings())
            .doubting(
                Stream.of(meaning, match.doubt())
                    .filter(doubt -> !doubt.isEmpty())
                    .collect(joining("; ")));
    return Optional.of(
        match.guessed()
            ? new Obstacle(problem + " Perhaps: " + line.yaml() + ".")
            : new Obstacle(problem, line));
  }

  /** Taking yes for yes would reverse every effect, so the steward must say which is which. */
  private static Optional<Obstacle> opposite(RawColumn column, PlannedColumn planned) {
    boolean answers =
        column.labelCounts().keySet().stream()
            .anyMatch(label -> Levels.truth(Recoding.unpadded(label)).isPresent());
    return oppositeByName(column, planned).filter(unused -> answers);
  }

  private static Optional<Obstacle> oppositeByName(RawColumn column, PlannedColumn planned) {
    boolean mapped =
        !column.spec().recodedLevels().isEmpty()
            || !column.spec().recodes().isEmpty()
            || !column.spec().conversion().equals(Conversion.NONE);
    return !mapped && ColumnMatch.areOpposites(planned, column.original())
        ? Optional.of(
            new Obstacle(
                "Column %s seems by its name to say the opposite of the plan's. Give it a 'recode' that says what each of its values means."
                    .formatted(column.title())))
        : Optional.empty();
  }

  /** The analyst would take such a level for the plan's own. */
  private static Optional<Obstacle> hiddenMerge(RawColumn column, PlannedColumn planned) {
    Set<String> labels = column.labelCounts().keySet();
    Recoding recoding = new Recoding(column.spec());
    return planned.levels().containsAll(labels)
            && labels.stream().map(recoding::level).distinct().count() < labels.size()
        ? Optional.of(
            new Obstacle(
                "The spec recodes two of the plan's levels of %s as one. Join them with 'merge' in its place, so that the release says so."
                    .formatted(column.title())))
        : Optional.empty();
  }

  private static Optional<Obstacle> ofUnit(RawColumn column, PlannedColumn planned) {
    ColumnSpec settings = column.spec();
    boolean converted =
        !settings.conversion().equals(Conversion.NONE)
            || column.isComputed()
            || settings.statesUnit();
    return settings
        .unconvertedUnit()
        .or(
            () ->
                converted || planned.unit().isEmpty()
                    ? Optional.empty()
                    : ColumnMatch.unitOf(column.original())
                        .filter(unit -> !Units.same(unit, planned.unit())))
        .map(
            unit -> {
              String problem =
                  "Column %s %s in %s, and the plan's unit is %s."
                          .formatted(
                              column.title(),
                              settings.statesUnit() ? "is" : "seems by its name to be",
                              unit,
                              planned.unit())
                      + (settings.statesUnit()
                          ? ""
                          : " If it is in that already, give it 'unit: "
                              + Remedy.quote(planned.unit())
                              + "'.");
              return Units.conversion(unit, planned.unit()).isPresent()
                  ? new Obstacle(
                      problem,
                      Remedy.on(column.name(), "from-unit: " + Remedy.quote(unit))
                          .doubting(settings.statesUnit() ? "" : "the unit is taken from its name"))
                  : new Obstacle(
                      problem
                          + " Give 'scale', the number that turns %s into %s, since %s."
                              .formatted(unit, planned.unit(), Units.whyNot(unit, planned.unit())));
            });
  }

  /**
   * Moving values to the bounds must not hide another unit, another code for yes, or a code for
   * missing.
   */
  private Optional<Obstacle> ofBounds(RawColumn column, PlannedColumn planned) {
    Conversion conversion = column.spec().conversion();
    long beyond =
        raw.aggregate(new OutOfBounds(column.name(), conversion, planned.bottom(), planned.top()));
    if (beyond == 0) {
      return Optional.empty();
    }
    String finding =
        "%,d of the %,d values of %s are beyond the plan's bounds (%s); they run from %s to %s"
            .formatted(
                beyond,
                column.filledCells(),
                column.title(),
                PlanText.coding(planned),
                Numbers.significant(conversion.apply(column.numbers().least())),
                Numbers.significant(conversion.apply(column.numbers().most())));
    if (!column.spec().hasOwnBounds()) {
      List<String> codes =
          Doubts.missingCodes(column)
              .filter(
                  code ->
                      conversion.apply(code) < planned.bottom()
                          || conversion.apply(code) > planned.top())
              .mapToObj(Levels::plain)
              .toList();
      String consent =
          " If they are right, and should be moved to the bounds, repeat the plan's 'bottom' or 'top' in the spec.";
      if (2 * beyond > column.filledCells()
          || (planned.isFlag() && codes.isEmpty() && column.numbers().whole())) {
        return Optional.of(
            new Obstacle(
                finding
                    + ". Convert them with 'from-unit' or 'scale', or map codes with 'recode' and 'missing-codes'."
                    + consent));
      }
      if (!codes.isEmpty()) {
        return Optional.of(
            new Obstacle(
                finding + "." + consent,
                Remedy.on(column.name(), "missing-codes: " + Remedy.list(codes))
                    .doubting("taken to mean \"not known\"")));
      }
      if ((double) beyond > MANY_BEYOND * (double) column.filledCells()) {
        warnings.add(
            BEYOND_PLAN_BOUNDS
                .warning(finding + ". They are moved to the bounds. Check the unit.")
                .with("column", column.name())
                .with("rows", beyond));
        return Optional.empty();
      }
    }
    notes.add(finding + ". They are moved to the bounds.");
    return Optional.empty();
  }

  /**
   * All that the steward should be warned of, once the columns are known.
   *
   * @throws GramshareException if they serve none of the plan's models
   */
  List<Warning> warnings(Schema schema) {
    spec.plan()
        .ifPresent(
            plan -> {
              Predicate<String> lacks = plan.data().lackedBy(schema);
              List<PlannedModel> joined = plan.joined(lacks);
              if (joined.isEmpty()) {
                Obstacle.raise(
                    List.of(
                        new Obstacle(
                            "With what is left out, this site "
                                + plan.joining(lacks)
                                + ". Tell the analyst, who can add a model without them.")));
              }
              if (joined.size() < plan.models().size()) {
                warnings.add(
                    MODELS_NOT_JOINED
                        .warning("This site " + plan.joining(lacks) + ".")
                        .with(
                            "models",
                            plan.models().stream()
                                .filter(model -> !joined.contains(model))
                                .map(PlannedModel::name)
                                .toList()));
              }
            });
    return List.copyOf(warnings);
  }

  List<String> notes() {
    return List.copyOf(notes);
  }
}
