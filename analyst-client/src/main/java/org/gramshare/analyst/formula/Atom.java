package org.gramshare.analyst.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.plan.DerivedTerm;
import org.jspecify.annotations.Nullable;

/**
 * Something that cannot be taken apart: a measured number, the indicator of a level, or a transform
 * such as a logarithm that the custodian computed.
 */
record Atom(String column, @Nullable String level, @Nullable Derivation transform) {
  static final Comparator<Atom> ORDER =
      Comparator.comparing(Atom::column)
          .thenComparing(atom -> Objects.toString(atom.level(), ""))
          .thenComparing(atom -> atom.transform() == null ? "" : atom.transform().coefficient());

  static Atom number(String column) {
    return new Atom(column, null, null);
  }

  static Atom level(String column, String level) {
    return new Atom(column, level, null);
  }

  static Atom of(Derivation transform) {
    return new Atom(transform.inputs().get(0), null, transform);
  }

  /**
   * The atoms that a derived column is the product of. A whole power is its number, so many times.
   */
  static List<Atom> allOf(Derivation derivation) {
    if (derivation instanceof Derivation.Product product) {
      return ofParts(product.parts()).toList();
    }
    if (derivation instanceof Derivation.Interaction interaction) {
      return Stream.concat(
              interaction.transforms().stream().flatMap(side -> allOf(side).stream()),
              ofParts(interaction.parts()))
          .toList();
    }
    return derivation instanceof Derivation.Power power
            && power.exponent() == Math.rint(power.exponent())
            && power.exponent() > 1
            && power.exponent() <= Polynomial.HIGHEST_DEGREE
        ? Collections.nCopies((int) power.exponent(), number(power.input()))
        : List.of(of(derivation));
  }

  private static Stream<Atom> ofParts(List<Derivation.Part> parts) {
    return parts.stream().map(part -> new Atom(part.column(), part.level(), null));
  }

  /** The term that releases a product of atoms, unless it is a measured column itself. */
  static Optional<DerivedTerm> termOf(List<Atom> atoms) {
    List<Derivation> transforms = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    for (Atom atom : atoms) {
      int times = Collections.frequency(atoms, atom);
      if (atom.transform != null) {
        transforms.add(atom.transform);
      } else if (times == 1) {
        columns.add(atom.column);
      } else if (!transforms.contains(new Derivation.Power(atom.column, times))) {
        transforms.add(new Derivation.Power(atom.column, times));
      }
    }
    return transforms.isEmpty() && columns.size() < 2
        ? Optional.empty()
        : Optional.of(new DerivedTerm(transforms, columns));
  }

  double evaluate(Derivation.Inputs row) {
    if (transform != null) {
      return transform.evaluate(row);
    }
    return level == null ? row.number(column) : level.equals(row.level(column)) ? 1 : 0;
  }
}
