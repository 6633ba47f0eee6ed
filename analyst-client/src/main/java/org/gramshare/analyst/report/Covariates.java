package org.gramshare.analyst.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.text.JsonFile;

/** The measured columns that a fit's predictions take, and how the real rows lie in them. */
public final class Covariates {
  private final Fit fit;

  /** Those of the formula's right side. */
  public Covariates(Fit fit) {
    this.fit = fit;
  }

  /** Their names. */
  public List<String> names() {
    List<String> outcomes = fit.design().outcomeColumns();
    return fit.design().measuredColumns().stream()
        .filter(name -> !outcomes.contains(name))
        .toList();
  }

  /** The name under which a person's site is given, which is none of theirs. */
  public String siteColumn() {
    return names().contains("site") ? ".site" : "site";
  }

  /** Each one's type, with a number's mean, or the levels that anyone has and their shares. */
  public JsonArray json() {
    return ResultsJson.array(names(), name -> json(fit.design().catalogue().column(name)));
  }

  private JsonObject json(Column column) {
    JsonObject json = new JsonObject();
    json.addProperty("name", column.name());
    json.addProperty("type", column.type().name().toLowerCase(Locale.ROOT));
    if (column.isFactor()) {
      List<String> levels =
          column.levels().stream().filter(level -> share(column, level) > 0).toList();
      json.add("levels", JsonFile.array(levels));
      json.add(
          "shares", ResultsJson.array(levels, level -> new JsonPrimitive(share(column, level))));
    } else {
      json.addProperty(
          "mean", mean(column, (schema, index) -> Combination.slot(schema.firstSlot(index))));
    }
    return json;
  }

  private double share(Column column, String level) {
    return mean(
        column,
        (schema, index) -> {
          int local = fit.design().catalogue().levelAt(schema.column(index), level);
          return local < 0
              ? Combination.constant(0)
              : Combination.indicators(schema, index).get(local);
        });
  }

  private double mean(Column column, BiFunction<Schema, Integer, Combination> atSite) {
    return fit.sites().stream()
            .mapToDouble(
                site ->
                    (double) site.moments().n()
                        * atSite
                            .apply(site.schema(), site.schema().indexOf(column.name()))
                            .mean(site.moments()))
            .sum()
        / (double) fit.n();
  }
}
