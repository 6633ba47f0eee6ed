package org.gramshare.custodian.table;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.gramshare.shared.Reason.NO_COLUMNS;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;

/**
 * Decides which columns are released. An unusable one is left out, or is an error if it was named.
 */
final class Selection implements Wanted {
  private final DatasetSpec spec;
  private final Set<String> asked = new LinkedHashSet<>();

  /** The source's columns that have a new name. They keep the old one only if it is asked for. */
  private final Set<String> renamed = new HashSet<>();

  private final List<String> notes = new ArrayList<>();

  Selection(DatasetSpec spec) {
    this.spec = spec;
    asked.addAll(spec.named());
    asked.addAll(spec.outcomes().keySet());
    spec.by().ifPresent(asked::add);
    spec.derived().stream()
        .filter(unused -> spec.plan().isEmpty())
        .forEach(term -> asked.addAll(term.inputs()));
    if (spec.named().isEmpty()) {
      asked.addAll(spec.made());
    }
    spec.made().forEach(name -> spec.column(name).from().ifPresent(renamed::add));
  }

  /** Whether a column of the source has to be read. */
  @Override
  public boolean includes(String name) {
    return isId(name)
        || (spec.column(name).released()
            && (asked.contains(name) || (spec.named().isEmpty() && !renamed.contains(name))));
  }

  /**
   * How each released column is coded.
   *
   * @throws GramshareException listing every column that cannot be released as the spec says
   */
  List<Coding> codings(RawTable raw, Function<RawColumn, Verdict> typing, Conformity conformity) {
    Set<String> names =
        new LinkedHashSet<>(
            spec.named().isEmpty()
                ? raw.columns().stream().map(RawColumn::name).filter(this::includes).toList()
                : List.of());
    asked.stream()
        .filter(this::includes)
        .filter(name -> raw.has(name) || !isDerivedOutcome(name))
        .forEach(names::add);
    List<Coding> codings = new ArrayList<>();
    List<Obstacle> obstacles = new ArrayList<>();
    Map<String, List<String>> doubts = new LinkedHashMap<>();
    spec.outcomeInputs().stream()
        .filter(name -> !spec.column(name).released())
        .forEach(
            name ->
                obstacles.add(
                    new Obstacle(
                        "The outcome '"
                            + name
                            + "' has 'release: false' in the spec. See why in its comment, and change that.")));
    spec.by()
        .filter(name -> spec.outcomeInputs().contains(name) || !spec.column(name).released())
        .ifPresent(
            name ->
                obstacles.add(
                    new Obstacle(
                        "'by' needs a column that is released and is no outcome, and '"
                            + name
                            + "' is not one.")));
    if (spec.isSelected()) {
      spec.named().stream()
          .filter(name -> !spec.column(name).released())
          .forEach(
              name ->
                  notes.add(
                      "'"
                          + name
                          + "' is left out: the spec or a remedy gives it 'release: false'."));
    }
    names.removeAll(conformity.absent(names, typing, obstacles::add));
    for (String name : names) {
      RawColumn column = raw.column(name);
      Verdict verdict = typing.apply(column);
      if (isId(name)) {
        notes.add("'" + name + "' names the person, and is never released.");
      } else if (verdict.kind() == Kind.AMBIGUOUS) {
        obstacles.add(new Obstacle(column.ambiguity().orElseThrow(), leavingOut(name)));
      } else if (verdict.kind() == Kind.STRAYS) {
        obstacles.add(Strays.of(column).obstacle(raw.source(), leavingOut(name)));
      } else if (!verdict.kind().isUsable()) {
        String cure =
            verdict.overruling(column).map(settings -> insisting(name, settings)).orElse("");
        if (verdict.kind() == Kind.PERSON) {
          // The policy refuses its repeats, and says what to do.
          note(name, verdict.toString(), cure);
        } else {
          leaveOut(name, verdict.toString(), cure).ifPresent(obstacles::add);
        }
      } else if (conformity.admits(column, obstacles::add)) {
        Doubts.about(column, verdict)
            .forEach(
                doubt ->
                    doubts
                        .computeIfAbsent(doubt, unused -> new ArrayList<>())
                        .add("'" + name + "'"));
        List<Coding> own = codingsOf(column, verdict);
        Filling.obstacle(raw, own.get(0), spec).ifPresent(obstacles::add);
        codings.addAll(own);
      }
    }
    Obstacle.raise(obstacles);
    noteRenames(raw, codings);
    doubts.forEach((doubt, columns) -> notes.add(String.join(", ", columns) + ": " + doubt + "."));
    if (codings.isEmpty()) {
      throw NO_COLUMNS.error(
          raw.source() + " has no column that can be released. " + String.join(" ", notes));
    }
    return codings;
  }

  /** A rename that leaves the old column in, or its settings behind, is easily a slip. */
  private void noteRenames(RawTable raw, List<Coding> codings) {
    codings.stream()
        .map(Coding::source)
        .distinct()
        .filter(name -> !raw.column(name).isComputed())
        .collect(groupingBy(spec::sourceOf, LinkedHashMap::new, toList()))
        .forEach(
            (source, names) -> {
              ColumnSpec own = spec.sourceColumn(source);
              if (names.size() > 1) {
                notes.add(
                    "'%s' is released more than once, as %s."
                        .formatted(source, Remedy.list(names)));
              } else if (!names.contains(source)
                  && own.released()
                  && (own.needsNumber() || own.needsFactor() || !own.missingCodes().isEmpty())) {
                notes.add(
                    "'%s' is released as '%s', so the settings under its old name are not used."
                        .formatted(source, names.get(0)));
              }
            });
  }

  /**
   * The columns that vary in the rows that are kept, or that the spec lets be constant.
   *
   * @throws GramshareException listing every other one that was asked for
   */
  List<MeasuredColumn> varying(RawTable raw, List<Coding> codings, Census.Result census) {
    List<MeasuredColumn> columns = new ArrayList<>();
    List<Obstacle> obstacles = new ArrayList<>();
    for (int j = 0; j < codings.size(); j++) {
      ColumnSpec settings = spec.column(codings.get(j).name());
      if (census.values(j).count() == 0) {
        leaveOut(codings.get(j).name(), "missing in every row that is kept", "")
            .ifPresent(obstacles::add);
      } else if (census.values(j).least() < census.values(j).most() || settings.mayBeConstant()) {
        columns.add(MeasuredColumn.of(codings.get(j), j, census, spec));
      } else {
        leaveOutConstant(codings.get(j), raw).ifPresent(obstacles::add);
      }
    }
    Obstacle.raise(obstacles);
    return columns;
  }

  /** A column that only the dropped rows made vary is no fault of the spec, unless it must stay. */
  private Optional<Obstacle> leaveOutConstant(Coding coding, RawTable raw) {
    String name = coding.name();
    String cure = "To release it for a study across sites, give it 'constant: true' in the spec.";
    if (coding instanceof NumberCoding number && number.isFlag()) {
      return Optional.empty();
    }
    if (raw.column(name).tally().distinct() == 1) {
      return leaveOut(name, "constant", cure);
    }
    String reason = "constant in the rows that are kept";
    if (spec.essential().contains(name)
        || spec.derived().stream().anyMatch(term -> term.inputs().contains(name))) {
      return leaveOut(name, reason, cure);
    }
    note(name, reason, cure);
    return Optional.empty();
  }

  static String insisting(String name, String settings) {
    return "To release it all the same, add the remedy " + Remedy.on(name, settings).yaml() + ".";
  }

  /** An outcome such as log(cost) is made by the spec, and is not in the source. */
  private boolean isDerivedOutcome(String name) {
    return spec.outcomes().containsKey(name) && spec.isDerivedTerm(name);
  }

  private static List<Coding> codingsOf(RawColumn column, Verdict verdict) {
    if (verdict.kind() == Kind.CATEGORY) {
      return List.of(new FactorCoding(column));
    }
    NumberCoding number = NumberCoding.of(column);
    return Double.isNaN(number.fill()) ? List.of(number) : List.of(number, number.flag());
  }

  /** Notes that a column is left out, or returns the obstacle if it was asked for. */
  private Optional<Obstacle> leaveOut(String name, String reason, String cure) {
    if (!asked.contains(name)) {
      note(name, reason, cure);
      return Optional.empty();
    }
    return Optional.of(
        new Obstacle(
            "Column %s is %s, so it cannot be released. %s"
                .formatted(spec.title(name), reason, cure)
                .strip(),
            leavingOut(name)));
  }

  private List<Remedy> leavingOut(String name) {
    return spec.essential().contains(name) ? List.of() : List.of(Remedy.leaveOut(name));
  }

  private void note(String name, String reason, String cure) {
    notes.add("%s is left out: it is %s. %s".formatted(spec.title(name), reason, cure).strip());
  }

  private boolean isId(String name) {
    return spec.id().equals(Optional.of(name)) && !spec.isMade(name);
  }

  List<String> notes() {
    return notes;
  }
}
