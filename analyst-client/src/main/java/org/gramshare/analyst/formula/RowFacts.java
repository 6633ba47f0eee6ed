package org.gramshare.analyst.formula;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.gramshare.shared.GramshareException;

/**
 * What R would read off the rows to build a term. A fit has it from the releases, and a plan, which
 * comes before any rows, from its bounds.
 */
interface RowFacts {
  /**
   * All the knots of a spline of a number.
   *
   * @throws GramshareException if there is nothing to tell those that the formula leaves open
   */
  List<Double> knots(Expression term, String column, Knots asked);

  /**
   * The polynomials of a number from degree 1 up that are orthonormal over the rows, given its
   * powers.
   */
  List<Polynomial> orthonormal(Expression term, List<Polynomial> powers);

  /** A number less its mean over the rows. */
  Polynomial centred(Expression term, Polynomial number);

  /** A number over its root mean square, with divisor n − 1. */
  Polynomial scaled(Expression term, Polynomial number);

  /** The indicator of each value of a measured number, lowest first, if they can be had. */
  Optional<Map<String, Polynomial>> valuesOf(String column);

  /**
   * Whether a number may have a value that passes a test, which is one for lying beyond some range.
   */
  boolean mayHave(String column, DoublePredicate beyond);
}
