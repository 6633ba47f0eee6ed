package org.gramshare.custodian.spec;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.NO_BOUNDS;
import static org.gramshare.shared.Reason.UNSUITABLE_KIND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.plan.DerivedTerm;

/** Makes a {@link Domain} of a spec, or says what the spec lacks. */
final class DomainReader {
  /** A Gram matrix of more slots than this would be all noise at any hospital's size. */
  private static final int MOST_SLOTS = 200;

  /** Their squares, and sums of those, are still far from overflow. */
  private static final double LARGEST_BOUND = 1e30;

  /** A product of four columns then still meets each of its extremes in dozens of rows. */
  private static final int CORNER_ROWS = 20_000;

  private final DatasetSpec spec;
  private final Map<String, String> lacking = new LinkedHashMap<>();

  DomainReader(DatasetSpec spec) {
    this.spec = spec;
  }

  Domain read() {
    spec.checkPlain("A private release");
    List<Domain.Measured> measured =
        names().stream().flatMap(name -> measured(name, spec.column(name))).toList();
    checkComplete();
    Schema inputs = new Schema(measured.stream().map(Domain.Measured::column).toList());
    List<Column> columns = new ArrayList<>(inputs.columns());
    for (DerivedTerm term : terms()) {
      checkWidth(term.width(inputs));
      columns.addAll(term.expand(inputs));
    }
    Schema draft = new Schema(columns);
    checkWidth(draft.width());
    Rows corners = corners(draft, measured);
    List<Domain.Range> ranges =
        Arrays.stream(corners.slots())
            .map(slot -> Arrays.stream(slot).summaryStatistics())
            .map(values -> new Domain.Range(values.getMin(), values.getMax()))
            .toList();
    for (int j = measured.size(); j < columns.size(); j++) {
      columns.set(j, derived(columns.get(j), corners.column(j), ranges.get(draft.firstSlot(j))));
    }
    Schema schema = new Schema(columns);
    return new Domain(schema, measured, ranges, outcomes(schema), changes(measured));
  }

  private List<String> names() {
    if (spec.named().isEmpty()) {
      throw NO_BOUNDS.error(
          "A private release takes nothing from the rows but noisy sums, so a spec or a plan must name its columns, each with its bounds or its levels. For example: 'columns: {age: {bottom: 18, top: 100}, sex: {levels: [F, M]}}'.");
    }
    return Stream.of(
            spec.named().stream(),
            spec.outcomeInputs().stream(),
            spec.derived().stream()
                .filter(unused -> spec.plan().isEmpty())
                .flatMap(term -> term.inputs().stream()))
        .flatMap(Function.identity())
        .distinct()
        .filter(
            name ->
                spec.column(name).released()
                    && !spec.isDerivedTerm(name)
                    && !isId(name)
                    && !isFlagOfFills(name))
        .toList();
  }

  private boolean isId(String name) {
    return spec.id().equals(Optional.of(name)) && !spec.isMade(name);
  }

  private boolean isFlagOfFills(String name) {
    return spec.configured().stream()
        .anyMatch(
            number ->
                spec.column(number).missing() == ColumnSpec.Missing.FILL
                    && Change.Filled.flagOf(number).equals(name));
  }

  private List<DerivedTerm> terms() {
    return spec.derived().stream()
        .filter(
            term ->
                Stream.concat(Stream.of(term.term()), term.inputs().stream())
                    .allMatch(name -> spec.column(name).released()))
        .toList();
  }

  private Stream<Domain.Measured> measured(String name, ColumnSpec settings) {
    if (settings.needsFactor()) {
      return factor(name, settings).stream();
    }
    boolean present = settings.computation().orElse(null) instanceof Computation.Presence;
    double bottom = present ? 0 : settings.bottom();
    double top = present ? 1 : settings.top();
    boolean fills = settings.missing() == ColumnSpec.Missing.FILL;
    List<String> keys = new ArrayList<>();
    if (!(bottom >= -LARGEST_BOUND)) {
      keys.add("'bottom'");
    }
    if (!(top <= LARGEST_BOUND)) {
      keys.add("'top'");
    }
    if (keys.isEmpty() && top - bottom < 1 / LARGEST_BOUND) {
      keys.add("a 'top' further from its 'bottom'");
    }
    if (fills && settings.fill().isEmpty()) {
      keys.add("a number to 'fill' with");
    }
    if (!keys.isEmpty()) {
      lacking.put(
          name, String.join(" and ", keys) + (settings.needsNumber() ? "" : ", or 'levels'"));
      return Stream.empty();
    }
    Domain.Range bounds = new Domain.Range(bottom, top);
    Column column =
        new Column(
            name,
            present ? Column.Type.FLAG : type(name, bounds),
            List.of(),
            sign(Math.min(bottom, settings.fill().orElse(bottom))),
            settings.label(),
            settings.unit(),
            null);
    Domain.Measured number =
        new Domain.Measured(column, name, bounds, fills ? settings.fill() : OptionalDouble.empty());
    return fills
        ? Stream.of(
            number,
            new Domain.Measured(
                Column.describing(Change.Filled.flagOf(name), new double[] {0, 1}),
                name,
                new Domain.Range(0, 1),
                OptionalDouble.empty()))
        : Stream.of(number);
  }

  private Optional<Domain.Measured> factor(String name, ColumnSpec settings) {
    List<String> levels = DeclaredLevels.of(settings);
    if (settings.levels().isEmpty() || levels.size() < 2) {
      lacking.put(name, "two or more 'levels'");
      return Optional.empty();
    }
    Column column =
        new Column(
            name,
            Column.Type.FACTOR,
            levels,
            Column.Sign.ANY,
            settings.label(),
            settings.unit(),
            null,
            settings.event());
    return Optional.of(
        new Domain.Measured(
            column, name, new Domain.Range(0, levels.size() - 1), OptionalDouble.empty()));
  }

  /**
   * Only the rows could tell that a number is whole, so it is taken for that where a plan or its
   * family says so.
   */
  private Column.Type type(String name, Domain.Range bounds) {
    Optional<Family> family =
        Optional.ofNullable(spec.outcomes().get(name))
            .map(named -> named.isEmpty() ? Family.binomial() : Family.named(named));
    if (bounds.equals(new Domain.Range(0, 1))
        && (family.equals(Optional.of(Family.binomial()))
            || (family.isEmpty() && spec.column(name).planned().isPresent()))) {
      return Column.Type.FLAG;
    }
    return family.equals(Optional.of(Family.poisson())) ? Column.Type.WHOLE : Column.Type.NUMBER;
  }

  private static Column.Sign sign(double least) {
    return least > 0
        ? Column.Sign.POSITIVE
        : least == 0 ? Column.Sign.NON_NEGATIVE : Column.Sign.ANY;
  }

  private void checkComplete() {
    if (!lacking.isEmpty()) {
      throw NO_BOUNDS
          .error(
              "A private release takes no bound or level from the rows. The spec%s must give:\n%s\nTake them from what is known of such patients, and not from this table. To leave a column out, give it 'release: false'."
                  .formatted(
                      spec.plan().isPresent() ? " or the plan" : "",
                      lacking.entrySet().stream()
                          .map(column -> "  " + column.getKey() + ": " + column.getValue())
                          .collect(Collectors.joining("\n"))))
          .with("columns", lacking.keySet());
    }
  }

  private static void checkWidth(double slots) {
    if (slots > MOST_SLOTS) {
      throw BAD_SETTING.error(
          "A private release can have at most %d columns after dummy coding, and the noise swamps far fewer. Release fewer, or merge levels."
              .formatted(MOST_SLOTS));
    }
  }

  /**
   * Made-up rows at the ends of the bounds, at zero and in between, which show what a derived
   * column can be, and that it is defined. A range that they understate costs accuracy, and never
   * privacy.
   */
  private static Rows corners(Schema schema, List<Domain.Measured> measured) {
    SplittableRandom random = new SplittableRandom(1);
    return Rows.deriving(
        schema,
        measured.stream()
            .map(
                column ->
                    DoubleStream.generate(() -> corner(column, random))
                        .limit(CORNER_ROWS)
                        .toArray())
            .toArray(double[][]::new));
  }

  private static double corner(Domain.Measured column, SplittableRandom random) {
    Domain.Range bounds = column.bounds();
    if (column.column().isFactor() || column.column().type() == Column.Type.FLAG) {
      return random.nextInt((int) bounds.most() + 1);
    }
    double between = bounds.least() + random.nextDouble() * bounds.width();
    double[] choices = {
      bounds.least(),
      bounds.most(),
      Math.max(bounds.least(), Math.min(bounds.most(), 0)),
      column.fill().orElse(between),
      between
    };
    return choices[random.nextInt(choices.length)];
  }

  private Column derived(Column column, double[] corners, Domain.Range range) {
    Derivation derivation = requireNonNull(column.derivation());
    if (!(range.width() > 0 && range.width() <= LARGEST_BOUND)) {
      throw BAD_SETTING
          .error(
              "Within the bounds of %s, %s is constant or too large. Change the bounds, or leave the term out."
                  .formatted(Remedy.list(derivation.inputs()), column.name()))
          .with("term", derivation.term());
    }
    ColumnSpec settings = spec.column(column.name());
    Column.Type type =
        Arrays.stream(corners).allMatch(value -> value == 0 || value == 1)
            ? Column.Type.FLAG
            : Column.Type.NUMBER;
    return new Column(
        column.name(),
        type,
        List.of(),
        sign(range.least()),
        settings.label(),
        settings.unit(),
        derivation);
  }

  private Map<String, Family> outcomes(Schema schema) {
    if (spec.outcomes().isEmpty()) {
      throw NO_BOUNDS.error(
          "A private release is made for its outcomes, and none is declared. Name each with --outcome, or under 'outcomes' in the spec.");
    }
    Map<String, Family> outcomes = new LinkedHashMap<>();
    spec.outcomes()
        .forEach(
            (name, named) -> {
              Column column = schema.column(schema.indexOf(name));
              if (named.isEmpty() && !column.isFactor() && column.type() != Column.Type.FLAG) {
                throw NO_BOUNDS
                    .error(
                        "Bounds do not show whether the outcome '%s' is a count or a measurement. Name its family, as in --outcome %1$s:poisson or --outcome %1$s:gaussian."
                            .formatted(name))
                    .with("columns", List.of(name));
              }
              Family family = named.isEmpty() ? Family.binomial() : Family.named(named);
              if (family.isCox()) {
                throw UNSUITABLE_KIND
                    .error("A private release cannot be made for a Cox model.")
                    .with("column", name);
              }
              family.checkOutcome(column, "");
              // The log link has a solution wherever the inverse does, and is the one that analysts
              // use.
              outcomes.put(
                  name, family.link().equals(Link.INVERSE) ? family.withLink(Link.LOG) : family);
            });
    return outcomes;
  }

  /** All that the spec would do to a row, whether or not any row needs it. */
  private Changes changes(List<Domain.Measured> measured) {
    List<Change> changes = new ArrayList<>();
    measured.stream()
        .filter(column -> !column.flagsFills())
        .forEach(column -> changes.addAll(changes(column)));
    if (spec.hasOwnCondition()) {
      changes.add(new Change.RowsSelected());
    }
    spec.keep()
        .filter(unused -> spec.id().isPresent())
        .ifPresent(keep -> changes.add(new Change.OneRowKept(keep == DatasetSpec.Keep.FIRST)));
    if (measured.stream()
        .anyMatch(column -> spec.column(column.source()).missing() == ColumnSpec.Missing.DROP)) {
      changes.add(new Change.IncompleteRowsDropped());
    }
    return new Changes(changes);
  }

  private List<Change> changes(Domain.Measured column) {
    String name = column.source();
    ColumnSpec settings = spec.column(name);
    List<Change> changes = new ArrayList<>();
    if (settings.computation().filter(Computation::readsDates).isPresent()) {
      changes.add(new Change.ComputedFromDates(name));
    }
    changes.addAll(
        column.column().isFactor()
            ? DeclaredLevels.changes(name, settings)
            : settings.changesOfNumber(name));
    column.fill().ifPresent(fill -> changes.add(new Change.Filled(name, fill)));
    changes.addAll(settings.changesOfCells(name));
    return changes;
  }
}
