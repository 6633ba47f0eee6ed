package org.gramshare.analyst.formula;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Expression.Name;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;

/** The '.' of a formula: what every site released, but for the outcome. */
final class Dot {
  private Dot() {}

  /** A spline's own linear column comes with the spline. */
  static List<Expression> terms(Catalogue catalogue, Set<String> outcomeColumns) {
    List<Column> shared =
        catalogue.firstSitesColumns().stream()
            .filter(
                column ->
                    catalogue.isTermEverywhere(column)
                        && !(column.derivation() instanceof Derivation.Hazard))
            .toList();
    Set<String> splined =
        shared.stream()
            .map(Column::derivation)
            .filter(Derivation.Spline.class::isInstance)
            .map(spline -> requireNonNull(spline).inputs().get(0))
            .collect(Collectors.toSet());
    List<Expression> terms = new ArrayList<>();
    for (Column column : shared) {
      Derivation derivation = column.derivation();
      List<String> inputs = derivation == null ? List.of(column.name()) : derivation.inputs();
      if (Collections.disjoint(inputs, outcomeColumns) && !splined.contains(column.name())) {
        terms.add(derivation == null ? new Name(column.name()) : termOf(derivation));
      }
    }
    return terms;
  }

  private static Expression termOf(Derivation derivation) {
    if (derivation instanceof Derivation.Product product) {
      return crossed(List.of(), product.parts());
    }
    if (derivation instanceof Derivation.Interaction interaction) {
      return crossed(interaction.transforms(), interaction.parts());
    }
    String input = derivation.inputs().get(0);
    return Parser.parse(
        derivation
            .term()
            .replaceFirst(
                "\\(" + Pattern.quote(input),
                Matcher.quoteReplacement("(" + Expression.quote(input))));
  }

  private static Expression crossed(List<Derivation> transforms, List<Derivation.Part> parts) {
    return Stream.concat(
            transforms.stream().map(Dot::termOf),
            parts.stream().map(part -> new Name(part.column())))
        .reduce((a, b) -> new Expression.Binary(":", a, b))
        .orElseThrow();
  }
}
