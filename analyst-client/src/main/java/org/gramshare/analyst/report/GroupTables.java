package org.gramshare.analyst.report;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.GroupFits;
import org.gramshare.analyst.fit.Summary;
import org.gramshare.shared.text.Numbers;

/** The fits of a model in each group, for people and as JSON. */
final class GroupTables {
  private GroupTables() {}

  /** Each effect in each group, and then the tests. */
  static Stream<Exhibit> exhibits(GroupFits fits) {
    Collection<Fit> groups = fits.byLevel().values();
    Fit first = groups.iterator().next();
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("People", groups, fit -> Numbers.count(fit.n())));
    if (first.events().isPresent()) {
      rows.add(row("Events", groups, fit -> Numbers.count(fit.events().orElseThrow())));
    }
    groups.stream()
        .flatMap(fit -> fit.effects().stream())
        .map(Coefficient::term)
        .distinct()
        .forEach(
            term ->
                rows.add(
                    row(
                        term,
                        groups,
                        fit ->
                            fit.effects().stream()
                                .filter(own -> own.term().equals(term))
                                .map(own -> AnalystReport.interval(fit, own))
                                .findFirst()
                                .orElse("–"))));
    return Stream.of(
        new Exhibit(
            ForestPlot.heading(first) + ", in each group",
            Stream.concat(Stream.of(fits.column()), fits.byLevel().keySet().stream()).toList(),
            rows),
        new Exhibit(
            "Wald tests of whether effects differ by " + fits.column(),
            List.of("Term", "Chisq", "Df", "p"),
            fits.differences().stream()
                .map(
                    test ->
                        List.of(
                            test.term(),
                            Numbers.fixed(test.chiSquare(), 2),
                            String.valueOf(test.degreesOfFreedom()),
                            Summary.probability(test.pValue())))
                .toList()));
  }

  private static List<String> row(String name, Collection<Fit> groups, Function<Fit, String> cell) {
    return Stream.concat(Stream.of(name), groups.stream().map(cell)).toList();
  }

  static JsonObject json(GroupFits fits) {
    JsonObject json = new JsonObject();
    json.addProperty("column", fits.column());
    json.add(
        "groups",
        ResultsJson.array(
            List.copyOf(fits.byLevel().entrySet()),
            group -> {
              JsonObject own = new JsonObject();
              own.addProperty("level", group.getKey());
              own.addProperty("n", group.getValue().n());
              own.add(
                  "coefficients",
                  ResultsJson.array(group.getValue().coefficients(), ResultsJson::coefficient));
              return own;
            }));
    json.add("differences", ResultsJson.array(fits.differences(), ResultsJson::waldTest));
    return json;
  }
}
