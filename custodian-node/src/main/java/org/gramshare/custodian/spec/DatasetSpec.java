package org.gramshare.custodian.spec;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.UNSUITABLE_KIND;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Condition;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.release.ReleaseLimits;
import org.gramshare.shared.text.Setting;

/** A dataset spec, read from YAML and then amended by the command line. */
public final class DatasetSpec {
  /** The format's version. */
  public static final int VERSION = 1;

  private static final List<String> KEYS =
      List.of(
          "version",
          "source",
          "population",
          "id",
          "keep",
          "drop-rows-without-id",
          "allow-row-loss",
          "rows",
          "where",
          "dates",
          "century-from",
          "bad-dates",
          "outcomes",
          "survival",
          "by",
          "columns",
          "derived",
          "remedies");

  /** The keys that a remedy may set for the whole table. */
  private static final List<String> GENERAL_KEYS =
      Stream.concat(
              Stream.of("id", "keep", "drop-rows-without-id", "allow-row-loss", "rows", "where"),
              DateStyle.KEYS.stream())
          .toList();

  /** Which of a person's rows to keep. */
  public enum Keep {
    FIRST,
    LAST
  }

  private final Map<String, String> source = new LinkedHashMap<>();
  private final Map<String, ColumnSpec> columns = new LinkedHashMap<>();
  private final Map<String, String> outcomes = new LinkedHashMap<>();
  private final List<DerivedTerm> derived = new ArrayList<>();
  private final List<Condition> conditions = new ArrayList<>();
  private DateStyle dates = DateStyle.UNDECLARED;
  private List<String> named = List.of();
  private Optional<String> id = Optional.empty();
  private Optional<Keep> keep = Optional.empty();
  private OptionalInt rows = OptionalInt.empty();
  private boolean allowsRowLoss;
  private boolean dropsRowsWithoutId;
  private boolean selected;
  private String population = "";
  private Optional<String> by = Optional.empty();
  private Optional<Plan> plan = Optional.empty();

  /** A spec that says nothing: every usable column, and complete rows only. */
  public DatasetSpec() {}

  /**
   * Reads a spec.
   *
   * @throws GramshareException if a key is unknown, a value is wrong, or settings contradict each
   *     other
   */
  public static DatasetSpec of(Setting root) {
    return new DatasetSpec().read(root);
  }

  /** What a plan asks for, from a source that already has the plan's names, codes and units. */
  public static DatasetSpec of(Plan plan) {
    DatasetSpec spec = new DatasetSpec();
    PlannedData data = plan.data();
    spec.plan = Optional.of(plan);
    for (PlannedColumn column : data.columns()) {
      spec.columns.put(column.name(), ColumnSpec.of(column));
      if (column.keepsMissing() && !column.isFactor()) {
        spec.apply(Remedy.on(Change.Filled.flagOf(column.name()), "constant: true"));
      }
    }
    spec.named = data.columns().stream().map(PlannedColumn::name).toList();
    spec.outcomes.putAll(data.outcomes());
    spec.derived.addAll(data.terms());
    spec.by = data.by();
    data.condition().ifPresent(spec::where);
    return spec;
  }

  /**
   * Reads a file's settings over these. Under a plan, only the plan says which columns, outcomes
   * and terms there are.
   *
   * @throws GramshareException if a key is unknown, a value is wrong, or settings contradict each
   *     other or the plan
   */
  public DatasetSpec read(Setting root) {
    root.checkVersion(VERSION);
    root.only(KEYS);
    readGeneral(root);
    root.find("population")
        .ifPresent(
            value ->
                population =
                    value.parsed(
                        name -> Names.check("a population", name).toLowerCase(Locale.ROOT)));
    root.find("source")
        .ifPresent(source -> source.entries().forEach((key, value) -> source(key, value.text())));
    root.find("outcomes")
        .filter(unused -> plan.isEmpty())
        .ifPresent(
            outcomes ->
                outcomes.named().forEach((name, family) -> this.outcomes.put(name, family.text())));
    root.find("by").filter(unused -> plan.isEmpty()).ifPresent(column -> by(column.text()));
    root.find("survival")
        .filter(unused -> plan.isEmpty())
        .ifPresent(pairs -> pairs.items().forEach(this::readSurvival));
    root.find("columns")
        .ifPresent(
            columns ->
                columns
                    .named()
                    .forEach((name, settings) -> amend(name, settings.only(ColumnSpec.KEYS))));
    named = plan.isEmpty() ? List.copyOf(columns.keySet()) : named;
    root.find("derived")
        .filter(unused -> plan.isEmpty())
        .ifPresent(items -> items.items().forEach(item -> derived.addAll(DerivedTerm.read(item))));
    root.find("remedies").ifPresent(items -> items.items().forEach(this::readRemedy));
    return this;
  }

  private void readSurvival(Setting pair) {
    if (!pair.isMapping()) {
      throw pair.error("write each survival outcome as '- {time: COLUMN, event: COLUMN}'.");
    }
    survival(pair.only(List.of("time", "event")).get("time").text(), pair.get("event").text());
  }

  private void readGeneral(Setting settings) {
    settings.find("id").ifPresent(value -> id = Optional.of(value.text()));
    settings.find("keep").ifPresent(value -> keep = Optional.of(value.choice(Keep.class)));
    settings.find("drop-rows-without-id").ifPresent(value -> dropsRowsWithoutId = value.flag());
    settings.find("allow-row-loss").ifPresent(value -> allowsRowLoss = value.flag());
    settings.find("rows").ifPresent(value -> rows(value.whole()));
    settings.find("where").ifPresent(value -> where(value.parsed(Condition::parse)));
    dates = DateStyle.read(settings).over(dates);
  }

  /**
   * Applies a remedy, as if it were the spec's last line.
   *
   * @throws GramshareException if that line would be a mistake
   */
  public DatasetSpec apply(Remedy remedy) {
    readRemedy(remedy.setting());
    return this;
  }

  private void readRemedy(Setting item) {
    if (item.find("column").isEmpty()) {
      readGeneral(item.only(GENERAL_KEYS));
      return;
    }
    item.only(Stream.concat(Stream.of("column"), ColumnSpec.KEYS.stream()).toList());
    String name = item.get("column").text();
    amend(name, item);
    if (isMade(name) && !selected && plan.isEmpty() && !named.isEmpty() && !named.contains(name)) {
      named = Stream.concat(named.stream(), Stream.of(name)).toList();
    }
  }

  private void amend(String name, Setting settings) {
    columns.computeIfAbsent(name, unused -> new ColumnSpec()).read(settings);
  }

  /** Keeps only the rows that meet this condition, and every earlier one. */
  public DatasetSpec where(Condition condition) {
    if (!conditions.contains(condition)) {
      conditions.add(condition);
    }
    return this;
  }

  /**
   * Keeps every level, column and term of the plan, for a lead whose remedies are meant for the
   * sum.
   */
  public DatasetSpec keepWhole() {
    columns.forEach(
        (name, column) -> {
          if (column.planned().isPresent() || isDerivedTerm(name)) {
            column.keepWhole();
          }
        });
    return this;
  }

  /**
   * With an id, leaves nothing for the rows to decide: one without it is dropped, and of a person's
   * several the first is kept, unless the spec says the last.
   */
  public DatasetSpec settlePeople() {
    dropsRowsWithoutId = true;
    keep = keep.or(() -> id.map(unused -> Keep.FIRST));
    return this;
  }

  /** The name of the people whose privacy budget it draws on. Empty for all of the node's. */
  public String population() {
    return population;
  }

  /** The plan that it follows, if any. */
  public Optional<Plan> plan() {
    return plan;
  }

  /** Whether the steward chooses rows, beyond what a plan asks. */
  public boolean hasOwnCondition() {
    return conditions.size() > plan.flatMap(asked -> asked.data().condition()).stream().count();
  }

  /** The conditions that a row must meet, in the order in which they are tried. */
  public List<Condition> conditions() {
    return Collections.unmodifiableList(conditions);
  }

  /** Whether a column is renamed or computed, so that it is not the source's own of that name. */
  public boolean isMade(String name) {
    return column(name).computation().isPresent() || !sourceOf(name).equals(name);
  }

  /** The columns that are renamed or computed, released or not. */
  public List<String> made() {
    return columns.keySet().stream().filter(this::isMade).toList();
  }

  /** The source's name for a column. For a computed one, that is the column that it hides. */
  public String sourceOf(String name) {
    return column(name).from().orElse(name);
  }

  /** The source's columns that a column's values come from. */
  public List<String> sourcesOf(String name) {
    return column(name).computation().map(Computation::inputs).orElse(List.of(name)).stream()
        .map(this::sourceOf)
        .toList();
  }

  /** A column's name in quotes for a message, and the source's if that differs. */
  public String title(String name) {
    return sourceOf(name).equals(name)
        ? "'" + name + "'"
        : "'%s' (from '%s')".formatted(name, sourceOf(name));
  }

  /** The settings of the source's own column, which has none where a made one takes its name. */
  public ColumnSpec sourceColumn(String name) {
    return isMade(name) ? new ColumnSpec() : column(name);
  }

  /** False if the steward says so of a source's column, under either of its names. */
  public boolean mayBePerson(String source) {
    return column(source).mayBePerson()
        && columns.values().stream()
            .allMatch(column -> column.mayBePerson() || !column.from().equals(Optional.of(source)));
  }

  /**
   * How a source's column writes its dates: as its own settings say, or else those of a column that
   * is computed from it, or else the whole spec's.
   *
   * @throws GramshareException if two computed columns would read it differently
   */
  public DateStyle datesOf(String source) {
    DateStyle own =
        readersOf(source)
            .filter(column -> column.computation().isEmpty())
            .map(ColumnSpec::dates)
            .reduce(DateStyle.UNDECLARED, DateStyle::over);
    DateStyle style = own;
    for (ColumnSpec reader : readersOf(source).toList()) {
      if (style.contradicts(own.over(reader.dates()))) {
        throw BAD_SETTING
            .error(
                "The spec reads the dates of '%s' in two ways. Give 'dates' and 'century-from' to that column itself."
                    .formatted(source))
            .with("column", source);
      }
      style = style.over(reader.dates());
    }
    return style.over(dates);
  }

  /** How dates are read where a column's settings say nothing. */
  public DateStyle dates() {
    return dates;
  }

  /** The further cells that mean missing among a source's dates. */
  public Set<String> missingDatesOf(String source) {
    return readersOf(source)
        .flatMap(column -> column.missingCells().stream())
        .collect(Collectors.toUnmodifiableSet());
  }

  private Stream<ColumnSpec> readersOf(String source) {
    return columns.keySet().stream()
        .filter(name -> sourcesOf(name).contains(source))
        .map(this::column);
  }

  /**
   * The spec for a sample made elsewhere. That has the released names, units and codes, and no rows
   * to select.
   */
  public DatasetSpec forSample() {
    DatasetSpec sample = new DatasetSpec();
    sample.id = id.filter(name -> !isMade(name));
    sample.dropsRowsWithoutId = dropsRowsWithoutId;
    columns.forEach(
        (name, column) ->
            sample.columns.put(
                name,
                isMade(name)
                        || !column.conversion().equals(Conversion.NONE)
                        || !column.recodedLevels().isEmpty()
                    ? column.asReleased()
                    : column));
    return sample;
  }

  /** Sets an option of the source. */
  public DatasetSpec source(String key, String value) {
    source.put(key, value);
    return this;
  }

  /** The source's options. */
  public Map<String, String> source() {
    return Collections.unmodifiableMap(source);
  }

  /**
   * Releases these columns in place of the spec's, and so none of its outcomes or derived terms
   * that need another.
   */
  public DatasetSpec select(List<String> names) {
    named = names.stream().map(String::strip).distinct().toList();
    outcomes
        .keySet()
        .removeIf(
            name ->
                !named.contains(name)
                    && derived().stream()
                        .noneMatch(
                            term -> term.term().equals(name) && named.containsAll(term.inputs())));
    selected = true;
    return this;
  }

  /** Whether the columns were chosen by {@link #select}. */
  public boolean isSelected() {
    return selected;
  }

  /** Whether the spec has a derived term of this name, released or not. */
  public boolean isDerivedTerm(String name) {
    return derived.stream().anyMatch(term -> term.term().equals(name));
  }

  /** Declares an outcome, written {@code column} or {@code column:family}. */
  public DatasetSpec outcome(String declaration) {
    int colon = declaration.lastIndexOf(':');
    outcomes.put(
        colon < 0 ? declaration : declaration.substring(0, colon),
        colon < 0 ? "" : declaration.substring(colon + 1));
    return this;
  }

  /**
   * Declares a time to an event, and releases both columns.
   *
   * @throws GramshareException if they are one column
   */
  public DatasetSpec survival(String time, String event) {
    DerivedTerm term = DerivedTerm.survival(time, event);
    if (!derived.contains(term)) {
      derived.add(term);
    }
    outcomes.put(term.term(), Family.cox().distribution().toString());
    named =
        selected
            ? Stream.concat(named.stream(), term.inputs().stream()).distinct().toList()
            : named;
    return this;
  }

  /** Releases a Gram matrix and a sample for each level of a column. */
  public DatasetSpec by(String column) {
    by = Optional.of(column);
    return this;
  }

  /** The columns that are released, and whose missing values are to be imputed. */
  public Set<String> imputed() {
    return columns.keySet().stream()
        .filter(
            name ->
                column(name).released()
                    && column(name).missing() == ColumnSpec.Missing.IMPUTE
                    && (!selected || named.contains(name) || outcomeInputs().contains(name)))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The column whose groups are released apart. */
  public Optional<String> by() {
    return by;
  }

  /** The survival outcomes that are released. */
  public List<Derivation.Hazard> hazards() {
    return derived().stream()
        .filter(
            term ->
                column(term.term()).released()
                    && term.inputs().stream().allMatch(name -> column(name).released()))
        .flatMap(term -> term.hazard().stream())
        .toList();
  }

  /** Their events, as the yes/no outcomes that they are. */
  public Map<String, String> events() {
    Map<String, String> events = new LinkedHashMap<>();
    hazards()
        .forEach(hazard -> events.put(hazard.event(), Family.binomial().distribution().toString()));
    return events;
  }

  /**
   * Refuses what only an exact release of one site can have.
   *
   * @param kind such as "A private release"
   * @throws GramshareException if it asks for any of that
   */
  public void checkPlain(String kind) {
    if (!imputed().isEmpty()) {
      throw UNSUITABLE_KIND.error(
          "%s cannot have 'missing: impute', as %s does. Drop those rows, or use 'missing: level' or 'missing: fill'."
              .formatted(kind, imputed().iterator().next()));
    }
    if (by.isPresent()) {
      throw UNSUITABLE_KIND.error(
          "%s cannot be made 'by' a column. Release the products of '%s' with the covariates, or choose one group with 'where'."
              .formatted(kind, by.get()));
    }
    if (!hazards().isEmpty()) {
      throw UNSUITABLE_KIND.error(
          "%s cannot have a survival outcome, such as %s. For a rate that is constant in time, declare the event as a poisson outcome, with the time's logarithm for an offset."
              .formatted(kind, hazards().get(0).outcome()));
    }
  }

  /** Names the column that identifies the person. */
  public DatasetSpec id(String column) {
    id = Optional.of(column);
    return this;
  }

  /** The column that identifies the person. */
  public Optional<String> id() {
    return id;
  }

  /**
   * Sets the size of the sample.
   *
   * @throws GramshareException if no sample can have so many rows
   */
  public DatasetSpec rows(long count) {
    if (count < 1 || count > Integer.MAX_VALUE) {
      throw BAD_OPTION.error(
          "The sample needs from 1 to %,d rows, not %,d."
              .formatted(ReleaseLimits.MAX_SAMPLE_ROWS, count));
    }
    rows = OptionalInt.of((int) count);
    return this;
  }

  /** The size of the sample, if it is not the default. */
  public OptionalInt rows() {
    return rows;
  }

  /** The columns asked for by name, in order. Empty means every usable column. */
  public List<String> named() {
    return named;
  }

  /** The names that have settings. */
  public Set<String> configured() {
    return Collections.unmodifiableSet(columns.keySet());
  }

  /** The settings of a column, or of a derived term; the defaults if it has none. */
  public ColumnSpec column(String name) {
    return columns.getOrDefault(name, new ColumnSpec());
  }

  /** The family's name for each declared outcome; empty where the column's type is to decide. */
  public Map<String, String> outcomes() {
    return Collections.unmodifiableMap(outcomes);
  }

  /** The measured columns that the declared outcomes are, or are derived from. */
  public Set<String> outcomeInputs() {
    Set<String> names = new LinkedHashSet<>(outcomes.keySet());
    derived.stream()
        .filter(term -> outcomes.containsKey(term.term()))
        .forEach(term -> names.addAll(term.inputs()));
    return names;
  }

  /** What no remedy may leave out: the outcomes, what is marked essential, and their inputs. */
  public Set<String> essential() {
    Set<String> names = outcomeInputs();
    by.ifPresent(names::add);
    columns.keySet().stream().filter(name -> column(name).isEssential()).forEach(names::add);
    plan.ifPresent(asked -> names.addAll(asked.essential()));
    derived.stream()
        .filter(term -> names.contains(term.term()))
        .forEach(term -> names.addAll(term.inputs()));
    return names;
  }

  /** The derived terms. */
  public List<DerivedTerm> derived() {
    return derived.stream().filter(term -> !selected || named.containsAll(term.inputs())).toList();
  }

  /** Which row of a repeated person to keep. */
  public Optional<Keep> keep() {
    return keep;
  }

  /** Whether a row with no id is left out, and is not an error. */
  public boolean dropsRowsWithoutId() {
    return dropsRowsWithoutId;
  }

  /** Whether more than half of the rows may be dropped as incomplete. */
  public boolean allowsRowLoss() {
    return allowsRowLoss;
  }
}
