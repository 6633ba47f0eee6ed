package org.gramshare.analyst.formula;

import java.util.List;
import java.util.function.DoublePredicate;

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

  /**
   * Whether a number may have a value that passes a test, which is one for lying beyond some range.
   */
  boolean mayHave(String column, DoublePredicate beyond);
}
