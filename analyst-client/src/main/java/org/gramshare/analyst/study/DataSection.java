package org.gramshare.analyst.study;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Condition;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.text.Setting;

/** The 'data' of a study file: the keys of a dataset spec that mean the same at every site. */
final class DataSection {
  private static final List<String> KEYS =
      List.of("dataset", "outcomes", "columns", "derived", "where", "by");
  private static final List<String> COLUMN_KEYS =
      List.of(
          "type",
          "label",
          "unit",
          "levels",
          "ordered",
          "event",
          "bottom",
          "top",
          "missing",
          "fill",
          "essential");

  /** They describe one site's table, or are its steward's to decide. */
  private static final Set<String> STEWARDS =
      Set.of(
          "source",
          "id",
          "keep",
          "drop-rows-without-id",
          "allow-row-loss",
          "rows",
          "remedies",
          "release",
          "from",
          "from-unit",
          "recode",
          "scale",
          "shift",
          "strip",
          "accounting",
          "merge",
          "missing-codes",
          "person",
          "constant",
          "years-between",
          "days-between",
          "hours-between",
          "present",
          "dates",
          "century-from",
          "bad-dates");

  private enum Type {
    NUMBER,
    FACTOR
  }

  private enum Missing {
    DROP,
    LEVEL,
    FILL,
    IMPUTE
  }

  private DataSection() {}

  /** The dataset's name, which is the study's unless it says another. */
  static String dataset(Setting data, String study) {
    return Names.check(
        "a dataset", only(data, KEYS).find("dataset").map(Setting::text).orElse(study));
  }

  /**
   * What it asks for, before the models add to it.
   *
   * @param known the columns of an earlier release. They fill in what it leaves out
   * @param used the names that the models mention
   */
  static PlannedData read(
      Setting data, String dataset, List<PlannedColumn> known, Set<String> used) {
    Map<String, String> outcomes = new LinkedHashMap<>();
    data.find("outcomes")
        .ifPresent(
            all ->
                all.named()
                    .forEach(
                        (name, family) ->
                            outcomes.put(
                                name,
                                family.text().isEmpty()
                                    ? ""
                                    : Family.named(family.text()).distribution().toString())));
    List<DerivedTerm> terms =
        data.find("derived").stream()
            .flatMap(all -> all.items().stream())
            .flatMap(item -> DerivedTerm.read(item).stream())
            .toList();
    Set<String> wanted = new HashSet<>(used);
    wanted.addAll(outcomes.keySet());
    by(data).ifPresent(wanted::add);
    data.find("where").ifPresent(where -> wanted.addAll(where.parsed(Condition::parse).columns()));
    terms.forEach(term -> wanted.addAll(term.inputs()));
    Map<String, PlannedColumn> columns = new LinkedHashMap<>();
    declared(data)
        .forEach(
            (name, settings) ->
                columns.put(
                    name,
                    column(
                        name,
                        settings,
                        known.stream().filter(own -> own.name().equals(name)).findFirst())));
    known.stream()
        .filter(
            own ->
                wanted.contains(".")
                    || wanted.contains(own.name())
                    || wanted.contains(Change.Filled.flagOf(own.name())))
        .forEach(own -> columns.putIfAbsent(own.name(), own));
    if (columns.isEmpty()) {
      throw data.error("list the 'columns' under 'data', or take them from a release with --from.");
    }
    return new PlannedData(
        dataset, List.copyOf(columns.values()), outcomes, terms, where(data), by(data));
  }

  /** The parts of it that a plan does not bear out, by name. */
  static List<String> differences(Setting data, PlannedData plan) {
    List<String> differences = new ArrayList<>();
    declared(data)
        .forEach(
            (name, settings) -> {
              if (plan.column(name).filter(own -> agrees(settings, own)).isEmpty()) {
                differences.add("the column " + name);
              }
            });
    if (!where(data).equals(plan.where())) {
      differences.add("its 'where'");
    }
    if (!by(data).equals(plan.by())) {
      differences.add("its 'by'");
    }
    return differences;
  }

  private static boolean agrees(Setting settings, PlannedColumn planned) {
    try {
      return column(planned.name(), settings, Optional.of(planned)).codesLike(planned);
    } catch (GramshareException contradiction) {
      return false;
    }
  }

  private static Optional<String> by(Setting data) {
    return data.find("by").map(Setting::text);
  }

  private static String where(Setting data) {
    return data.find("where").map(Setting::text).orElse("").strip();
  }

  private static Map<String, Setting> declared(Setting data) {
    return data.find("columns").map(Setting::named).orElse(Map.of());
  }

  private static PlannedColumn column(
      String name, Setting settings, Optional<PlannedColumn> known) {
    only(settings, COLUMN_KEYS);
    PlannedColumn base =
        known.orElse(
            new PlannedColumn(
                name,
                "",
                "",
                List.of(),
                false,
                "",
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                false,
                OptionalDouble.empty(),
                false));
    List<String> levels =
        new ArrayList<>(settings.find("levels").map(Setting::texts).orElse(base.levels()));
    String event = settings.find("event").map(Setting::text).orElse(base.event());
    if (!event.isEmpty() && levels.remove(event)) {
      levels.add(event);
    }
    Optional<Missing> missing = settings.find("missing").map(value -> value.choice(Missing.class));
    Optional<Type> type = settings.find("type").map(value -> value.choice(Type.class));
    if (levels.isEmpty()
        && (type.equals(Optional.of(Type.FACTOR))
            || missing.equals(Optional.of(Missing.LEVEL))
            || !event.isEmpty()
            || settings.find("ordered").isPresent())) {
      throw settings.error(
          "list the 'levels' of '" + name + "', so that every site codes them alike.");
    }
    if (!levels.isEmpty()
        && (type.equals(Optional.of(Type.NUMBER)) || missing.equals(Optional.of(Missing.FILL)))) {
      throw settings.error(
          "'"
              + name
              + "' has levels, so it is a factor. Keep its missing values with 'missing: level'.");
    }

    boolean keepsMissing =
        missing
            .map(choice -> choice == Missing.LEVEL || choice == Missing.FILL)
            .orElse(base.keepsMissing());
    try {
      return new PlannedColumn(
          name,
          settings.find("label").map(Setting::text).orElse(base.label()),
          settings.find("unit").map(Setting::text).orElse(base.unit()),
          levels,
          settings.find("ordered").map(Setting::flag).orElse(base.ordered()),
          event,
          settings.find("bottom").map(Setting::number).orElse(base.bottom()),
          settings.find("top").map(Setting::number).orElse(base.top()),
          keepsMissing,
          settings
              .find("fill")
              .map(value -> OptionalDouble.of(value.number()))
              .orElse(keepsMissing ? base.fill() : OptionalDouble.empty()),
          settings.find("essential").map(Setting::flag).orElse(base.essential()),
          missing.map(Missing.IMPUTE::equals).orElse(base.imputed()));
    } catch (GramshareException e) {
      throw e.reason() == INVALID_DATA ? settings.error(e.getMessage()).because(e) : e;
    }
  }

  private static Setting only(Setting settings, List<String> keys) {
    settings
        .entries()
        .forEach(
            (key, value) -> {
              if (STEWARDS.contains(key)) {
                throw value.error(
                    "'" + key + "' is for each site's own spec, and a plan cannot set it.");
              }
            });
    return settings.only(keys);
  }
}
