package org.gramshare.shared.solver;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds the terms that leave an equation without a root. The direction in which the coefficients
 * run off does not tell by itself: where one column separates the outcome, all the others run off
 * with it. So smaller models are solved until none of the terms can be spared.
 */
public final class SeparatingTerms {
  private SeparatingTerms() {}

  /**
   * Some terms, in order, that have no root with just the intercept beside them, and have one when
   * any of them is left out. There may be other such sets. It is empty if the intercept alone has
   * no root.
   *
   * @param count the number of terms besides the intercept, in a model that has no root
   * @param movement how far the search's last step moved each, in its own standard deviations
   * @param withOnly the equation of the intercept and some of the terms, in order
   */
  public static List<Integer> among(
      int count,
      IntToDoubleFunction movement,
      Function<List<Integer>, EstimatingEquation> withOnly) {
    Predicate<List<Integer>> lacksRoot = terms -> !Newton.hasRoot(withOnly.apply(inOrder(terms)));
    List<Integer> suspects =
        IntStream.range(0, count)
            .boxed()
            .sorted(Comparator.comparingDouble(term -> -Math.abs(movement.applyAsDouble(term))))
            .toList();
    int size = 1;
    while (size < count && !lacksRoot.test(suspects.subList(0, size))) {
      size *= 2;
    }
    List<Integer> needed = suspects.subList(0, Math.min(size, count));
    for (int place = needed.size() - 1; place >= 0; place--) {
      List<Integer> rest = new ArrayList<>(needed);
      rest.remove(place);
      if (lacksRoot.test(rest)) {
        needed = rest;
      }
    }
    return inOrder(needed);
  }

  /** Says that the named terms separate the outcome, alike for the steward and the analyst. */
  public static String sentence(List<String> names) {
    List<String> quoted = names.stream().map(name -> "'" + name + "'").toList();
    int last = quoted.size() - 1;
    return last == 0
        ? quoted.get(0) + " separates the outcome"
        : "%s and %s together separate the outcome"
            .formatted(String.join(", ", quoted.subList(0, last)), quoted.get(last));
  }

  private static List<Integer> inOrder(List<Integer> terms) {
    return terms.stream().sorted().toList();
  }
}
