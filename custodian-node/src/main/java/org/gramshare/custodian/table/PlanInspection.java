package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.spec.Units;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.release.SignedPlan;

/** Proposes the spec that maps a source's names, codes and units to a plan's. */
public final class PlanInspection {
  private final RawTable raw;
  private final SpecDraft yaml;
  private final List<String> unmatched = new ArrayList<>();

  /**
   * A proposed spec.
   *
   * @param unmatched what the steward must still map, a sentence each. They may hold real values
   */
  public record Mapping(String yaml, List<String> unmatched) {}

  private PlanInspection(RawTable raw, SpecDraft yaml) {
    this.raw = raw;
    this.yaml = yaml;
  }

  /**
   * Reads the source as the spec's {@code source} says. The YAML ends in {@code remedies:}.
   *
   * @throws GramshareException if the source cannot be read
   */
  public static Mapping propose(
      String location, DatasetSpec spec, SignedPlan plan, LongConsumer progress) {
    try (RawTable raw =
        TableRequest.read(location, spec, Wanted.ALL, TableRequest.Manner.AS_IT_IS, progress)) {
      return new PlanInspection(raw, SpecDraft.of(raw, spec)).write(plan);
    }
  }

  private Mapping write(SignedPlan signed) {
    Plan plan = signed.plan();
    Map<String, ColumnMatch> matches =
        ColumnMatch.all(plan.data().columns(), List.copyOf(yaml.columns().keySet()), this::verdict);
    List<RawColumn> unused =
        yaml.columns().keySet().stream()
            .filter(
                source ->
                    matches.values().stream().noneMatch(match -> match.source().equals(source)))
            .toList();
    yaml.comment(
        "",
        "For plan %s of %s, study %s. Only the plan's columns are released."
            .formatted(signed.shortId(), plan.analyst().name(), plan.study()));
    yaml.append("columns:\n");
    Set<String> lacking = new HashSet<>();
    for (PlannedColumn column : plan.data().columns()) {
      yaml.comment("  ", "The plan's " + column.name() + ": " + PlanText.coding(column));
      ColumnMatch match = matches.get(column.name());
      if (match == null) {
        writeAbsent(column, unused);
      }
      if (match == null || !write(column, match)) {
        lacking.add(column.name());
      }
    }
    if (!lacking.isEmpty()) {
      unmatched.add("As it stands, this site " + plan.joining(lacking::contains) + ".");
    }
    if (!unmatched.isEmpty() && !unused.isEmpty()) {
      yaml.comment("  ", "The source's other columns:");
      unused.forEach(source -> yaml.comment("  ", "  " + describe(source)));
      yaml.hintAtDates();
    }
    return new Mapping(yaml.finish(), List.copyOf(unmatched));
  }

  private Verdict verdict(RawColumn source) {
    return requireNonNull(yaml.columns().get(source));
  }

  private String describe(RawColumn source) {
    Verdict verdict = verdict(source);
    long missing = raw.rows() - source.filledCells();
    return Remedy.quote(source.name())
        + (source.description().isEmpty() ? "" : " (" + source.description() + ")")
        + ": "
        + (!verdict.kind().isUsable()
            ? verdict.toString()
            : source.tally().distinct() <= 8
                ? SpecDraft.counts(source.labelCounts())
                : SpecDraft.facts(source, verdict))
        + (missing == 0 ? "" : "; %,d missing".formatted(missing))
        + (verdict.kind() == Kind.DATE
            ? DateReader.lacking(source)
                .map(keys -> "; to compute from it, give " + keys)
                .orElse("")
            : "");
  }

  private void writeAbsent(PlannedColumn column, List<RawColumn> unused) {
    List<String> candidates =
        unused.stream()
            .filter(source -> ColumnMatch.couldBe(column, source, verdict(source)))
            .filter(
                source ->
                    column.isFactor()
                        || column.isFlag()
                        || (source.numbers().mean() >= column.bottom()
                            && source.numbers().mean() <= column.top()))
            .map(RawColumn::name)
            .toList();
    yaml.comment("  ", Remedy.quote(column.name()) + ": {from: COLUMN}");
    leave(
        column,
        "no column was found"
            + (candidates.isEmpty() || candidates.size() > 6
                ? ""
                : "; by their values, these could be it: " + Remedy.list(candidates))
            + ". Name it with 'from', or give it 'release: false'");
  }

  /** Returns false if the column will not be released as it is. */
  private boolean write(PlannedColumn column, ColumnMatch match) {
    RawColumn source = match.source();
    Verdict verdict = verdict(source);
    List<String> settings = new ArrayList<>();
    List<String> checks = new ArrayList<>();
    List<String> open = new ArrayList<>();
    if (!source.name().equals(column.name())) {
      settings.add("from: " + Remedy.quote(source.name()));
    }
    if (!match.certain()) {
      checks.add("the column is guessed from " + match.evidence());
    }
    boolean usable =
        verdict.kind().isUsable()
            || List.of(Kind.CODE, Kind.STRAYS, Kind.AMBIGUOUS).contains(verdict.kind());
    if (!usable) {
      settings.add("release: false");
      open.add(
          "it is "
              + verdict
              + SpecDraft.howToRelease(source, verdict).map(way -> "; " + way).orElse(""));
    } else if (column.isFactor()
        || (column.isFlag()
            && source.tally().distinct() <= Typing.FEW_LEVELS
            && source.numbers().whole())) {
      LevelMatch levels =
          LevelMatch.of(
              source.labelCounts().keySet(),
              column.isFactor() ? column.levels() : List.of("0", "1"));
      settings.add(levels.settings());
      checks.add(levels.doubt());
      if (!levels.unmatched().isEmpty()) {
        open.add(
            "the plan has no level %s. Map each with 'recode', or list it under 'missing-codes'"
                .formatted(
                    Remedy.list(levels.unmatched().stream().limit(Typing.FEW_LEVELS).toList())));
      }
    } else {
      mapNumber(column, source, settings, checks, open);
    }
    yaml.append(
        "  "
            + Remedy.quote(column.name())
            + ": "
            + settings.stream()
                .filter(setting -> !setting.isEmpty())
                .collect(joining(", ", "{", "}")));
    yaml.comment("  ", describe(source));
    checks.stream()
        .filter(check -> !check.isEmpty())
        .forEach(check -> yaml.comment("    ", "check: " + check));
    if (!column.keepsMissing()
        && !column.imputed()
        && 10 * (raw.rows() - source.filledCells()) > raw.rows()) {
      yaml.comment(
          "    ",
          "check: over a tenth of the rows lack it, and will be dropped; unless it is an outcome, 'missing: impute' keeps them");
    }
    open.forEach(problem -> leave(column, problem));
    return usable;
  }

  private void mapNumber(
      PlannedColumn column,
      RawColumn source,
      List<String> settings,
      List<String> checks,
      List<String> open) {
    source.ambiguity().ifPresent(open::add);
    if (source.textCells() > 0 && source.ambiguity().isEmpty()) {
      Strays strays = Strays.of(source);
      strays.settings().ifPresent(settings::add);
      (strays.settings().isPresent() ? checks : open)
          .add("it also holds " + source.strays() + ": " + strays.advice());
    }
    Optional<String> unit = ColumnMatch.unitOf(source).filter(own -> !column.unit().isEmpty());
    Conversion conversion =
        unit.flatMap(own -> Units.conversion(own, column.unit())).orElse(Conversion.NONE);
    if (!conversion.equals(Conversion.NONE)) {
      settings.add("from-unit: " + Remedy.quote(unit.orElseThrow()));
      checks.add("the unit is taken from its name or label");
    } else if (unit.isPresent() && !Units.same(unit.get(), column.unit())) {
      settings.add("unit: " + Remedy.quote(unit.get()));
      open.add(
          "it seems to be in %s, and %s. Give 'scale', the number that turns that into %s"
              .formatted(unit.get(), Units.whyNot(unit.get(), column.unit()), column.unit()));
      return;
    } else if (unit.isEmpty() && !column.unit().isEmpty()) {
      checks.add("it is taken to be in " + column.unit() + "; if not, give 'from-unit' or 'scale'");
    } else if (column.unit().isEmpty()) {
      ColumnMatch.unitOf(source)
          .ifPresent(
              own ->
                  checks.add(
                      "it seems to be in "
                          + own
                          + ", and the plan names no unit; ask the analyst"));
    }
    Doubts.missingCodes(source)
        .forEach(
            code ->
                checks.add(
                    "%s may be a code for missing; if so, set 'missing-codes: [%1$s]'"
                        .formatted(Levels.plain(code))));
    long beyond =
        raw.aggregate(new OutOfBounds(source.name(), conversion, column.bottom(), column.top()));
    if (beyond > 0) {
      (2 * beyond > source.filledCells() ? open : checks)
          .add(
              "%,d of its %,d values are beyond the plan's bounds, and would be moved to them. Check the unit"
                  .formatted(beyond, source.filledCells()));
    }
  }

  private void leave(PlannedColumn column, String problem) {
    yaml.comment("    ", "UNMATCHED: " + problem);
    unmatched.add(column.name() + ": " + problem + ".");
  }
}
