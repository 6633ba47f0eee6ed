package org.gramshare.custodian.spec;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.text.Setting;
import org.jspecify.annotations.Nullable;

/** What the spec says about one column. A remedy's settings are read over the column's own. */
public final class ColumnSpec {
  static final List<String> KEYS =
      List.of(
          "release",
          "type",
          "label",
          "unit",
          "levels",
          "merge",
          "bottom",
          "top",
          "missing",
          "fill",
          "missing-codes",
          "constant",
          "ordered",
          "event",
          "recode",
          "strip",
          "accounting",
          "person",
          "essential",
          "from",
          "scale",
          "shift",
          "from-unit",
          "years-between",
          "days-between",
          "hours-between",
          "present",
          "until",
          "dates",
          "century-from",
          "bad-dates");

  /** How far a 'scale' may be from the units' own, since people round it. */
  private static final double ROUNDING = 0.02;

  /** A declared type. */
  public enum Type {
    NUMBER,
    FACTOR
  }

  /** What to do with a missing value. */
  public enum Missing {
    /** Leave the row out. */
    DROP,
    /** Make it a level of the factor. */
    LEVEL,
    /** Put in a fixed number, and release a flag that says so. */
    FILL,
    /** Draw it several times from a model of the other columns. */
    IMPUTE
  }

  private Optional<Boolean> released = Optional.empty();
  private Optional<Boolean> ordered = Optional.empty();
  private boolean mayBePerson = true;
  private boolean essential;
  private boolean accounting;
  private String event = "";
  private final Map<String, String> recodes = new LinkedHashMap<>();
  private boolean recodesToText;
  private Optional<String> from = Optional.empty();
  private Optional<Computation> computation = Optional.empty();
  private DateStyle dates = DateStyle.UNDECLARED;
  private OptionalDouble scale = OptionalDouble.empty();
  private OptionalDouble shift = OptionalDouble.empty();
  private String fromUnit = "";
  private final Set<String> stripped = new LinkedHashSet<>();
  private boolean mayBeConstant;
  private @Nullable Type type;
  private String label = "";
  private String unit = "";
  private List<String> levels = List.of();
  private final List<Map<String, String>> merges = new ArrayList<>();
  private double bottom = Double.NEGATIVE_INFINITY;
  private double top = Double.POSITIVE_INFINITY;
  private Missing missing = Missing.DROP;
  private OptionalDouble fill = OptionalDouble.empty();
  private final Set<String> missingCodes = new LinkedHashSet<>();

  private Optional<PlannedColumn> planned = Optional.empty();
  private Optional<PlannedMerges> plannedMerges = Optional.empty();
  private String statedUnit = "";
  private boolean hasOwnBounds;

  ColumnSpec() {}

  /** As a plan asks. The site's settings are then read over it, and cannot undo it. */
  static ColumnSpec of(PlannedColumn planned) {
    ColumnSpec spec = new ColumnSpec();
    spec.planned = Optional.of(planned);
    spec.plannedMerges =
        Optional.of(planned).filter(PlannedColumn::isFactor).map(PlannedMerges::new);
    spec.type = planned.isFactor() ? Type.FACTOR : Type.NUMBER;
    spec.missing =
        planned.imputed()
            ? Missing.IMPUTE
            : !planned.keepsMissing()
                ? Missing.DROP
                : planned.isFactor() ? Missing.LEVEL : Missing.FILL;
    spec.fill = planned.fill();
    spec.mayBeConstant = true;
    spec.holdTo(planned);
    return spec;
  }

  /** A site may only narrow the bounds. */
  private void holdTo(PlannedColumn plan) {
    label = plan.label();
    unit = plan.unit().isEmpty() ? unit : plan.unit();
    levels = plan.levels();
    event = plan.event();
    ordered = plan.ordered() ? Optional.of(true) : ordered;
    bottom = Math.max(bottom, plan.bottom());
    top = Math.min(top, plan.top());
  }

  private void readUnder(PlannedColumn plan, Setting settings) {
    String problem = "";
    if (plan.isFactor()
        ? isDeclaredNumber()
        : type == Type.FACTOR
            || !levels.isEmpty()
            || !merges.isEmpty()
            || missing == Missing.LEVEL) {
      problem =
          "the plan has '%s' as %s. Turn other values into that with 'recode'."
              .formatted(plan.name(), PlanText.coding(plan));
    } else if (!plan.levels().containsAll(levels)
        || !(event.equals(plan.event())
            || (plan.levels().size() == 2 && event.equals(plan.levels().get(1))))) {
      problem =
          "the plan fixes the levels of '%s' and their order: %s. Map others to them with 'recode'."
              .formatted(plan.name(), Setting.list(plan.levels()));
    }
    if (!problem.isEmpty()) {
      throw settings.error(problem).with("column", plan.name());
    }
    settings.find("unit").ifPresent(value -> statedUnit = value.text());
    hasOwnBounds |= settings.find("bottom").or(() -> settings.find("top")).isPresent();
    holdTo(plan);
  }

  void read(Setting settings) {
    settings.find("release").ifPresent(value -> released = Optional.of(value.flag()));
    settings.find("ordered").ifPresent(value -> ordered = Optional.of(value.flag()));
    settings.find("person").ifPresent(this::readPerson);
    settings.find("essential").ifPresent(value -> essential = value.flag());
    settings.find("accounting").ifPresent(value -> accounting = value.flag());
    settings.find("event").ifPresent(value -> event = value.text());
    settings.find("strip").ifPresent(value -> stripped.addAll(value.texts()));
    settings.find("constant").ifPresent(value -> mayBeConstant = value.flag());
    settings.find("type").ifPresent(value -> type = value.choice(Type.class));
    settings.find("label").ifPresent(value -> label = value.text());
    settings.find("unit").ifPresent(value -> unit = value.text());
    settings.find("levels").ifPresent(value -> levels = value.texts());
    settings.find("merge").ifPresent(this::readMerge);
    settings.find("bottom").ifPresent(value -> bottom = value.number());
    settings.find("top").ifPresent(value -> top = value.number());
    settings.find("missing").ifPresent(value -> missing = value.choice(Missing.class));
    settings.find("fill").ifPresent(value -> fill = OptionalDouble.of(value.number()));
    settings.find("missing-codes").ifPresent(value -> missingCodes.addAll(value.texts()));
    settings.find("scale").ifPresent(value -> scale = OptionalDouble.of(value.number()));
    settings.find("shift").ifPresent(value -> shift = OptionalDouble.of(value.number()));
    settings.find("from-unit").ifPresent(value -> fromUnit = value.text());
    dates = DateStyle.read(settings).over(dates);
    readOrigin(settings);
    planned.ifPresent(plan -> readUnder(plan, settings));
    settings.find("recode").ifPresent(value -> value.entries().forEach(this::readRecode));
    checkUnits(settings);
    if (bottom >= top) {
      throw settings.error("'bottom' must be below 'top'.");
    }
    if (settings.find("fill").isPresent() && missing != Missing.FILL) {
      throw settings.error("'fill' needs 'missing: fill'.");
    }
    if (needsFactor() && needsNumber()) {
      throw settings.error(
          "'levels', 'merge', 'ordered', 'event', 'missing: level' and a 'recode' to text are for a factor, and 'top', 'bottom',"
              + " 'scale', 'shift', 'from-unit', 'strip', 'accounting', 'missing: fill' and an interval for a number. Check the column's 'type'.");
    }
  }

  /** A later line's origin replaces an earlier one's. */
  private void readOrigin(Setting settings) {
    List<Computation> computed = new ArrayList<>();
    for (Computation.Span span : Computation.Span.values()) {
      settings
          .find(span.key())
          .ifPresent(value -> computed.add(Computation.Interval.read(span, value)));
    }
    settings
        .find("present")
        .ifPresent(value -> computed.add(Computation.Presence.read(value, settings.find("until"))));
    if (settings.find("until").isPresent() && settings.find("present").isEmpty()) {
      throw settings.error("'until' goes with 'present', on the same line.");
    }
    Optional<String> source =
        settings.find("from").map(value -> Normalizer.normalize(value.text(), Normalizer.Form.NFC));
    if (computed.size() + source.stream().count() > 1) {
      throw settings.error(
          "a column takes only one of 'from', 'years-between', 'days-between', 'hours-between' and 'present'.");
    }
    if (source.isPresent() || !computed.isEmpty()) {
      from = source;
      computation = computed.stream().findFirst();
    }
  }

  private void readRecode(String cell, Setting target) {
    if (List.of("", "NA", "null", "~").contains(target.text())) {
      throw target.error("to take '" + cell + "' for missing, list it under 'missing-codes'.");
    }
    if (isDeclaredNumber()) {
      recodes.put(cell, Levels.plain(target.number()));
    } else {
      recodes.put(cell, target.text());
      recodesToText = recodes.values().stream().anyMatch(text -> Double.isNaN(number(text)));
    }
  }

  private static double number(String text) {
    try {
      double value = new BigDecimal(text.replace("_", "")).doubleValue();
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private void checkUnits(Setting settings) {
    if (scale.orElse(1) == 0) {
      throw settings.error("'scale' must not be 0.");
    }
    if (!fromUnit.isEmpty() && unit.isEmpty()) {
      throw settings.error("'from-unit' needs the 'unit' to convert to.");
    }
    if (!fromUnit.isEmpty() && computation.isPresent()) {
      throw settings.error(
          "a computed column has no 'from-unit'. Give only the 'unit' to release it in.");
    }
    if (unit.isEmpty() || sourceUnit().isEmpty()) {
      return;
    }
    Optional<Conversion> known = Units.conversion(sourceUnit(), unit);
    if (known.isEmpty() && scale.isEmpty()) {
      throw settings.error(
          "%s. Give 'scale', the number that turns %s into %s."
              .formatted(Units.whyNot(sourceUnit(), unit), sourceUnit(), unit));
    }
    if (known.isPresent()
        && !fromUnit.isEmpty()
        && !(isNear(conversion().scale(), known.get().scale())
            && isNear(conversion().shift(), known.get().shift()))) {
      throw settings.error(
          "'scale' and 'shift' are not what turns %s into %s. Give either them or 'from-unit'."
              .formatted(fromUnit, unit));
    }
  }

  private static boolean isNear(double given, double exact) {
    return Math.abs(given - exact) <= ROUNDING * Math.abs(exact);
  }

  private String sourceUnit() {
    return computation.orElse(null) instanceof Computation.Interval interval
        ? interval.span().unit()
        : fromUnit;
  }

  /** Undoes the merges of a plan's levels, and any leaving out. */
  void keepWhole() {
    released = released.filter(Boolean::booleanValue);
    plannedMerges.ifPresent(own -> merges.forEach(step -> step.keySet().removeIf(own::isPlanned)));
    plannedMerges = plannedMerges.flatMap(unused -> planned.map(PlannedMerges::new));
  }

  /** How a sample's column is read, which already has the released values. */
  ColumnSpec asReleased() {
    ColumnSpec plain = new ColumnSpec();
    plain.type = needsFactor() ? Type.FACTOR : type;
    return plain;
  }

  private void readPerson(Setting value) {
    if (value.flag()) {
      throw value.error("name the person's column with 'id', at the top of the spec.");
    }
    mayBePerson = false;
  }

  private void readMerge(Setting groups) {
    Map<String, String> step = new LinkedHashMap<>();
    groups
        .entries()
        .forEach(
            (merged, members) -> {
              if (plannedMerges.isPresent()) {
                plannedMerges.get().join(merged, members, step);
                return;
              }
              for (String member : members.texts()) {
                if (step.put(member, merged) != null) {
                  throw members.error("level '" + member + "' is merged twice.");
                }
              }
            });
    merges.add(step);
  }

  /** Whether it is to be released. Saying how to read a column's dates does not ask for that. */
  public boolean released() {
    return released.orElse(computation.isPresent() || dates.equals(DateStyle.UNDECLARED));
  }

  /** The source's column that it is read from, if the spec names one. */
  public Optional<String> from() {
    return from;
  }

  /** What the plan asks of it, if there is one and it has this column. */
  public Optional<PlannedColumn> planned() {
    return planned;
  }

  /**
   * The plan's levels that a released level holds. None if it is not the plan's, or there is no
   * plan.
   */
  public List<String> plannedMembers(String level) {
    return plannedMerges.map(all -> all.membersOf(level)).orElse(List.of());
  }

  /** A unit that the steward gave, which is not the plan's, and which nothing converts from. */
  public Optional<String> unconvertedUnit() {
    return Optional.of(statedUnit)
        .filter(
            stated ->
                !stated.isEmpty()
                    && !Units.same(stated, unit)
                    && sourceUnit().isEmpty()
                    && scale.isEmpty()
                    && shift.isEmpty());
  }

  /** Whether the steward said, under a plan, what unit its source is in. */
  public boolean statesUnit() {
    return !statedUnit.isEmpty() || !fromUnit.isEmpty() || scale.isPresent();
  }

  /**
   * Whether the steward wrote a 'bottom' or a 'top', and so knows that values are moved to them.
   */
  public boolean hasOwnBounds() {
    return hasOwnBounds;
  }

  /** How it is computed, if it is. */
  public Optional<Computation> computation() {
    return computation;
  }

  /** How its dates, or those that it is computed from, are written. */
  public DateStyle dates() {
    return dates;
  }

  /** What brings its values to the released unit, after recoding and before any cap or fill. */
  public Conversion conversion() {
    if (scale.isPresent() || shift.isPresent()) {
      return new Conversion(scale.orElse(1), shift.orElse(0));
    }
    return unit.isEmpty() || sourceUnit().isEmpty()
        ? Conversion.NONE
        : Units.conversion(sourceUnit(), unit).orElseThrow();
  }

  /**
   * Whether the steward wrote {@code release: true}. A type alone is no proof that anyone looked at
   * the column, because a proposed spec has one for nearly all.
   */
  public boolean isInsistedOn() {
    return released.orElse(false);
  }

  /** False if the steward says that rows which share a value are not one person's. */
  public boolean mayBePerson() {
    return mayBePerson;
  }

  /** Whether no remedy may leave it out. */
  public boolean isEssential() {
    return essential;
  }

  /** Whether its levels have an order, if the spec says. */
  public Optional<Boolean> ordered() {
    return ordered;
  }

  /** The level that counts as the event, or empty. */
  public String event() {
    return event;
  }

  /** The numbers that some cells stand for. A factor has none. */
  public Map<String, Double> recodes() {
    Map<String, Double> numbers = new LinkedHashMap<>();
    if (!needsFactor()) {
      recodes.forEach((cell, target) -> numbers.put(cell, number(target)));
    }
    return Collections.unmodifiableMap(numbers);
  }

  /** The levels that some cells stand for. A number has none. */
  public Map<String, String> recodedLevels() {
    return needsFactor() ? Collections.unmodifiableMap(recodes) : Map.of();
  }

  /** The currency signs or units to take off a number. */
  public Set<String> stripped() {
    return Collections.unmodifiableSet(stripped);
  }

  /** Whether {@code (0.8)} and {@code 0.8-} are negative numbers. */
  public boolean isAccounting() {
    return accounting;
  }

  /** Whether it is released even if every row has the same value. */
  public boolean mayBeConstant() {
    return mayBeConstant;
  }

  /** Whether it is declared a factor, or has a setting that only a factor takes. */
  public boolean needsFactor() {
    return type == Type.FACTOR
        || recodesToText
        || !levels.isEmpty()
        || !merges.isEmpty()
        || !event.isEmpty()
        || ordered.orElse(false)
        || missing == Missing.LEVEL;
  }

  /** Whether it is declared a number, or has a setting that only a number takes. */
  public boolean needsNumber() {
    return isDeclaredNumber() || (!recodes.isEmpty() && !needsFactor());
  }

  private boolean isDeclaredNumber() {
    return type == Type.NUMBER
        || scale.isPresent()
        || shift.isPresent()
        || !sourceUnit().isEmpty()
        || Double.isFinite(bottom)
        || Double.isFinite(top)
        || !stripped.isEmpty()
        || accounting
        || missing == Missing.FILL;
  }

  /** A description for people, or empty. */
  public String label() {
    return label;
  }

  /** The unit, or empty. */
  public String unit() {
    return unit;
  }

  /** The order of the levels, or empty to sort them. */
  public List<String> levels() {
    return levels;
  }

  /** A level's names as each merge in turn renames it: first its own, last the released one. */
  public List<String> lineage(String level) {
    List<String> names = new ArrayList<>(List.of(level));
    merges.forEach(
        step ->
            names.add(step.getOrDefault(names.get(names.size() - 1), names.get(names.size() - 1))));
    return names;
  }

  /** Every level that a merge names as a member. */
  public List<String> mergedLevels() {
    return merges.stream().flatMap(step -> step.keySet().stream()).toList();
  }

  /** The value that lower ones are raised to, or −∞. */
  public double bottom() {
    return bottom;
  }

  /** The value that higher ones are lowered to, or ∞. */
  public double top() {
    return top;
  }

  /** What to do with a missing value. */
  public Missing missing() {
    return missing;
  }

  /** The number to fill with, if it is not the rounded mean. */
  public OptionalDouble fill() {
    return fill;
  }

  /** Further cells that mean missing. A computed column's own values have none. */
  public Set<String> missingCodes() {
    return computation.isPresent() ? Set.of() : missingCells();
  }

  /** Further cells that mean missing, in its source or in the dates that it is computed from. */
  Set<String> missingCells() {
    return Collections.unmodifiableSet(missingCodes);
  }

  /** What converting and capping do to a number of this name. */
  public List<Change> changesOfNumber(String name) {
    List<Change> changes = new ArrayList<>();
    if (!conversion().equals(Conversion.NONE)) {
      changes.add(new Change.Converted(name, conversion().scale(), conversion().shift()));
    }
    if (Double.isFinite(bottom)) {
      changes.add(new Change.BottomCoded(name, bottom));
    }
    if (Double.isFinite(top)) {
      changes.add(new Change.TopCoded(name, top));
    }
    return changes;
  }

  /** What its recodes and its codes for missing do to a column of this name. */
  public List<Change> changesOfCells(String name) {
    List<Change> changes = new ArrayList<>();
    if (!recodes().isEmpty()) {
      changes.add(
          new Change.Recoded(name, recodes().values().stream().map(conversion()::apply).toList()));
    }
    if (!missingCodes().isEmpty()) {
      changes.add(new Change.MissingCodesRead(name));
    }
    return changes;
  }
}
