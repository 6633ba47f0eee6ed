package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.TERM_NOT_RELEASED;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.solver.Combination;

/**
 * Writes model columns in terms of one site's slots, and notes which released columns that takes.
 */
final class Resolver {
  private final String site;
  private final Schema schema;
  private final Catalogue catalogue;
  private final Map<List<Atom>, Integer> released = new HashMap<>();
  private final Set<Integer> used = new TreeSet<>();

  Resolver(SiteData site, Catalogue catalogue) {
    this.site = site.site();
    this.schema = site.schema();
    this.catalogue = catalogue;
    for (int j = 0; j < schema.columns().size(); j++) {
      if (!schema.column(j).isFactor()) {
        released.put(atomsOf(schema.column(j)), j);
      }
    }
  }

  /** The product of atoms that a numeric column is. */
  private List<Atom> atomsOf(Column column) {
    return column.derivation() == null
        ? List.of(local(Atom.number(column.name())))
        : Atom.allOf(column.derivation()).stream().map(this::local).sorted(Atom.ORDER).toList();
  }

  /** A flag that is a no/yes factor at other sites stands for its level 1. */
  private Atom local(Atom atom) {
    return atom.equals(Atom.number(atom.column())) && catalogue.isFlagAmongFactors(atom.column())
        ? Atom.level(atom.column(), "1")
        : atom;
  }

  Combination resolve(Polynomial polynomial, String term) {
    return tryResolve(polynomial)
        .orElseThrow(
            () -> {
              List<Atom> lacking =
                  polynomial.weights().keySet().stream()
                      .filter(atoms -> product(atoms).isEmpty())
                      .findFirst()
                      .orElseThrow();
              return TERM_NOT_RELEASED
                  .error(
                      ("%s is not a linear combination of the columns that %s released, so its product with the outcome is not in"
                              + " the Gram matrix. Put the model in a plan, or ask the custodian to %s.")
                          .formatted(term, site, request(lacking)))
                  .with("site", site)
                  .with("term", term);
            });
  }

  Optional<Combination> tryResolve(Polynomial polynomial) {
    Combination sum = Combination.constant(0);
    for (Map.Entry<List<Atom>, Double> entry : polynomial.weights().entrySet()) {
      Optional<Combination> product = product(entry.getKey());
      if (product.isEmpty()) {
        return product;
      }
      sum = sum.plus(entry.getValue(), product.get());
    }
    return Optional.of(sum);
  }

  int[] slotsOfUsedColumns() {
    return used.stream()
        .flatMapToInt(
            j ->
                IntStream.range(
                    schema.firstSlot(j), schema.firstSlot(j) + schema.column(j).width()))
        .toArray();
  }

  private Optional<Combination> product(List<Atom> united) {
    List<Atom> atoms = new ArrayList<>();
    for (Atom atom : united) {
      Column column = catalogue.column(atom.column());
      Column local = schema.column(schema.indexOf(column.name()));
      // A product that the first site derived from its flag has no level for it.
      int level =
          column.isFactor() ? catalogue.levelAt(local, Objects.toString(atom.level(), "1")) : 0;
      if (level < 0) {
        // The factor is still one of the formula's variables, so the basis does not depend on how
        // it is spelled.
        used.add(schema.indexOf(atom.column()));
        return Optional.of(Combination.constant(0));
      }
      atoms.add(
          column.isFactor()
              ? Atom.level(atom.column(), UnitedLevels.levelsOf(local).get(level))
              : atom);
    }
    return localProduct(atoms);
  }

  /**
   * No product with a site's first level is released: it is the rest, less the other levels'
   * products.
   */
  private Optional<Combination> localProduct(List<Atom> atoms) {
    if (atoms.isEmpty()) {
      return Optional.of(Combination.constant(1));
    }
    Integer direct = released.get(atoms);
    if (direct != null) {
      used.add(direct);
      return Optional.of(Combination.slot(schema.firstSlot(direct)));
    }
    for (int i = 0; i < atoms.size(); i++) {
      int column = schema.indexOf(atoms.get(i).column());
      int level =
          atoms.get(i).level() == null
              ? -1
              : UnitedLevels.levelsOf(schema.column(column)).indexOf(atoms.get(i).level());
      if (level >= 0 && atoms.size() == 1) {
        used.add(column);
        return Optional.of(Combination.level(schema, column, level));
      }
      if (level == 0) {
        return byDifference(atoms, i, schema.column(column));
      }
    }
    return Optional.empty();
  }

  private Optional<Combination> byDifference(List<Atom> atoms, int place, Column factor) {
    List<Atom> rest = new ArrayList<>(atoms);
    rest.remove(place);
    Optional<Combination> sum = localProduct(rest);
    List<String> levels = UnitedLevels.levelsOf(factor);
    for (String level : levels.subList(1, levels.size())) {
      List<Atom> other = new ArrayList<>(atoms);
      other.set(place, Atom.level(factor.name(), level));
      sum = sum.flatMap(so -> localProduct(other).map(found -> so.plus(-1, found)));
    }
    return sum;
  }

  /** The line of a dataset spec that would release the product. */
  private static String request(List<Atom> atoms) {
    return "add '- "
        + Atom.termOf(atoms).orElseThrow().line()
        + "' under 'derived' in the dataset spec";
  }
}
