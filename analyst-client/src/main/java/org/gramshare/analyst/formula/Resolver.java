package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.TERM_NOT_RELEASED;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.solver.Combination;
import org.jspecify.annotations.Nullable;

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
      for (List<Atom> atoms : spellings(schema.column(j))) {
        released.put(atoms, j);
      }
    }
  }

  /** The products of atoms that a numeric column is. */
  private List<List<Atom>> spellings(Column column) {
    Derivation derivation = column.derivation();
    if (derivation == null) {
      return column.isFactor() ? List.of() : List.of(List.of(local(column.name(), null)));
    }
    if (derivation instanceof Derivation.Product product) {
      return List.of(
          product.parts().stream()
              .map(part -> local(part.column(), part.level()))
              .sorted(Atom.ORDER)
              .toList());
    }
    if (derivation instanceof Derivation.Power power
        && power.exponent() == Math.rint(power.exponent())
        && power.exponent() > 1
        && power.exponent() < 20) {
      return List.of(
          List.of(Atom.of(power)),
          Collections.nCopies((int) power.exponent(), Atom.number(power.input())));
    }
    return List.of(List.of(Atom.of(derivation)));
  }

  /** A flag that is a no/yes factor at other sites stands for its level 1. */
  private Atom local(String column, @Nullable String level) {
    return new Atom(
        column, level == null && catalogue.isFlagAmongFactors(column) ? "1" : level, null);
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
                              + " the Gram matrix. Ask the custodian to %s.")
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
    List<String> columns = atoms.stream().map(Atom::column).distinct().toList();
    Derivation transform = atoms.get(0).transform();
    String line;
    if (atoms.stream().allMatch(atom -> atom.transform() == null)
        && columns.size() == atoms.size()) {
      line = "product: " + columns;
    } else if (columns.size() == 1 && atoms.stream().allMatch(atom -> atom.transform() == null)) {
      line = "power: " + columns.get(0) + ", exponent: " + atoms.size();
    } else if (atoms.size() == 1 && transform instanceof Derivation.Log log) {
      line =
          "log: " + log.input() + (log.shift() == 0 ? "" : ", shift: " + Levels.plain(log.shift()));
    } else if (atoms.size() == 1 && transform instanceof Derivation.Power power) {
      line = "power: " + power.input() + ", exponent: " + Levels.plain(power.exponent());
    } else if (atoms.size() == 1 && transform instanceof Derivation.Spline spline) {
      line = "spline: " + spline.input() + ", knots: " + spline.knots();
    } else {
      return "compute it and release it as a column";
    }
    return "add '- {" + line + "}' under 'derived' in the dataset spec";
  }
}
