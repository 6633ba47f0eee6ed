package org.gramshare.analyst.formula;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.release.ReleaseLimits;

/**
 * Finds what every site must release for some formulas, by matching them to a plan's columns as a
 * fit would.
 */
public final class Planning {
  private final Schema schema;
  private final PlanningFacts rows;
  private final Map<String, DerivedTerm> terms = new LinkedHashMap<>();

  /**
   * What one formula needs.
   *
   * @param names the measured columns and the derived terms
   * @param declarable the column or term that the outcome is, if it is just one
   */
  public record Needs(Design design, List<String> names, Optional<String> declarable) {}

  /**
   * Starts from a plan's columns, and the terms that it lists.
   *
   * @param sample an earlier release's, to place knots by
   * @throws GramshareException if the columns and terms do not fit together
   */
  public Planning(PlannedData data, Optional<Rows> sample) {
    this.schema = data.whole();
    this.rows = new PlanningFacts(data, sample);
    data.terms().forEach(term -> terms.put(term.term(), term));
  }

  /**
   * Adds a formula's terms.
   *
   * @throws GramshareException if it does not suit the plan's columns
   */
  public Needs add(Formula formula) {
    Design design =
        Design.of(
            formula,
            new Catalogue(
                List.of(new Catalogue.Site("the plan", schema)),
                Map.of(),
                formula.plainOutcome(),
                Conventions.CURRENT),
            rows,
            Conventions.CURRENT);
    Set<String> names = new LinkedHashSet<>(design.measuredColumns());
    design
        .polynomials()
        .flatMap(column -> column.weights().keySet().stream())
        .flatMap(Planning::withMargins)
        .flatMap(atoms -> Atom.termOf(atoms).stream())
        .forEach(term -> names.add(register(term)));
    List<List<Atom>> response =
        design.response().weights().keySet().stream().filter(atoms -> !atoms.isEmpty()).toList();
    Optional<String> declarable = Optional.empty();
    if (design.outcomeColumns().size() == 1
        && response.size() == 1
        && response.get(0).size() == 1) {
      declarable =
          Optional.of(
                  Atom.termOf(response.get(0))
                      .map(DerivedTerm::term)
                      .orElse(design.outcomeColumns().get(0)))
              .filter(name -> schema.find(name).map(column -> column.width() == 1).orElse(true));
    }
    Optional<String> survival = design.survival().map(this::register);
    survival.ifPresent(names::add);
    return new Needs(design, List.copyOf(names), survival.isPresent() ? survival : declarable);
  }

  /**
   * A site releases no product with its first level, which is the product without the factor less
   * the others.
   */
  private static Stream<List<Atom>> withMargins(List<Atom> atoms) {
    List<List<Atom>> products = List.of(List.of());
    for (Atom atom : atoms) {
      products =
          Stream.concat(
                  atom.level() == null ? Stream.empty() : products.stream(),
                  products.stream()
                      .map(start -> Stream.concat(start.stream(), Stream.of(atom)).toList()))
              .toList();
    }
    return products.stream();
  }

  /** The order of a product's sides makes no other term. */
  private String register(DerivedTerm term) {
    for (DerivedTerm known : terms.values()) {
      if (known.transforms().equals(term.transforms())
          && Set.copyOf(known.columns()).equals(Set.copyOf(term.columns()))) {
        return known.term();
      }
    }
    if (terms.size() == ReleaseLimits.MAX_COLUMNS) {
      throw Terms.tooLarge();
    }
    terms.put(term.term(), term);
    return term.term();
  }

  /** All the terms so far, in the order in which they were asked for. */
  public List<DerivedTerm> terms() {
    return List.copyOf(terms.values());
  }

  /** What was chosen for the analyst. */
  public List<String> notes() {
    return rows.notes();
  }
}
