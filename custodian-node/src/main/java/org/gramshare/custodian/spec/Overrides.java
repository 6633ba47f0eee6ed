package org.gramshare.custodian.spec;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.text.Setting;

/**
 * What the steward says for one run, which wins over the spec's file.
 *
 * @param source entries of the spec's {@code source}, such as a database's query
 * @param id the column that names the person
 * @param columns those to release, or none for the spec's
 * @param outcomes more of them, each written like {@code died} or {@code died:binomial}
 * @param survival more of them, each written like {@code days,died}
 * @param by the column whose groups are released apart
 * @param rows the size of the sample
 */
public record Overrides(
    Map<String, String> source,
    Optional<String> id,
    List<String> columns,
    List<String> outcomes,
    List<String> survival,
    Optional<String> by,
    Optional<Long> rows) {
  /** Copies the lists. */
  public Overrides {
    source = Collections.unmodifiableMap(new LinkedHashMap<>(source));
    columns = List.copyOf(columns);
    outcomes = List.copyOf(outcomes);
    survival = List.copyOf(survival);
  }

  /**
   * A new spec: what any plan asks for, then the file's settings, and then these.
   *
   * @throws GramshareException if the file cannot be read or has a mistake, or no sample can have
   *     so many rows
   */
  public DatasetSpec over(Optional<Plan> plan, Optional<Path> file) {
    if (plan.isPresent()
        && !(columns.isEmpty() && outcomes.isEmpty() && survival.isEmpty() && by.isEmpty())) {
      throw BAD_OPTION.error(
          "A plan names its own columns and outcomes, so it does not go with --columns, --outcome, --survival or --by. To leave a column out, give it 'release: false' in the spec.");
    }
    DatasetSpec spec = plan.map(DatasetSpec::of).orElseGet(DatasetSpec::new);
    file.map(Setting::read).ifPresent(spec::read);

    source.forEach(spec::source);
    id.ifPresent(spec::id);
    if (!columns.isEmpty()) {
      spec.select(columns);
    }
    outcomes.forEach(spec::outcome);
    for (String pair : survival) {
      String[] names = pair.split(",", -1);
      if (names.length != 2 || names[0].isBlank() || names[1].isBlank()) {
        throw BAD_OPTION.error(
            "Give --survival a time and an event, as in 'days,died', and not '" + pair + "'.");
      }
      spec.survival(names[0].strip(), names[1].strip());
    }
    by.ifPresent(spec::by);
    rows.ifPresent(spec::rows);
    return spec;
  }
}
