package org.gramshare.analyst.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.formula.PlannedLevels;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.SiteData;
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

  /**
   * Each one's type, with a number's mean and spread, or the levels that anyone has and their
   * shares.
   */
  public JsonArray json() {
    return ResultsJson.array(names(), name -> json(fit.design().catalogue().column(name)));
  }

  private JsonObject json(Column column) {
    JsonObject json = new JsonObject();
    json.addProperty("name", column.name());
    json.addProperty("type", column.type().name().toLowerCase(Locale.ROOT));
    if (column.isFactor()) {

      Map<String, Double> shares = shares(column);
      json.add("levels", JsonFile.array(shares.keySet()));
      json.add("shares", ResultsJson.array(List.copyOf(shares.values()), JsonPrimitive::new));
    } else {
      double mean = mean(column, (site, index) -> number(site, index).mean(site.moments()));
      double variance =
          mean(
              column,
              (site, index) -> {
                Combination centred = number(site, index).plus(-mean, Combination.constant(1));
                return centred.productSum(centred, site.moments()) / (double) site.moments().n();
              });
      json.addProperty("mean", mean);
      json.addProperty("sd", Math.sqrt(variance));
    }
    return json;
  }

  private static Combination number(SiteData site, int index) {
    return Combination.slot(site.schema().firstSlot(index));
  }

  /** A level that some sites merged is divided among its members, as the other sites have them. */
  private Map<String, Double> shares(Column column) {
    Map<String, Double> shares = new LinkedHashMap<>();
    column.levels().forEach(level -> shares.put(level, share(column, level)));
    shares.values().removeIf(share -> share == 0);
    Map<String, Double> apart = Map.copyOf(shares);
    fit.design()
        .catalogue()
        .planned(column.name())
        .map(PlannedLevels::merges)
        .orElse(Map.of())
        .forEach(
            (merged, members) -> {
              double known =
                  members.stream().mapToDouble(one -> apart.getOrDefault(one, 0.0)).sum();
              if (known > 0) {
                shares.remove(merged);
                double ratio = apart.getOrDefault(merged, 0.0) / known;
                members.forEach(
                    member ->
                        shares.computeIfPresent(
                            member,
                            (unused, own) -> own + ratio * apart.getOrDefault(member, 0.0)));
              }
            });
    return shares;
  }

  private double share(Column column, String level) {
    return mean(
        column,
        (site, index) -> {
          int local = fit.design().catalogue().levelAt(site.schema().column(index), level);
          return local < 0
              ? 0
              : (double)
                      Combination.indicators(site.schema(), index).get(local).count(site.moments())
                  / (double) site.moments().n();
        });
  }

  private double mean(Column column, ToDoubleBiFunction<SiteData, Integer> atSite) {
    return fit.sites().stream()
            .mapToDouble(
                site ->
                    (double) site.moments().n()
                        * atSite.applyAsDouble(site, site.schema().indexOf(column.name())))
            .sum()
        / (double) fit.n();
  }
}
