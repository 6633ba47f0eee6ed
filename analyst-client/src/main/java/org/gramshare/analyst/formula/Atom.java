package org.gramshare.analyst.formula;

import java.util.Comparator;
import java.util.Objects;
import org.gramshare.shared.data.Derivation;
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

  double evaluate(Derivation.Inputs row) {
    if (transform != null) {
      return transform.evaluate(row);
    }
    return level == null ? row.number(column) : level.equals(row.level(column)) ? 1 : 0;
  }
}
