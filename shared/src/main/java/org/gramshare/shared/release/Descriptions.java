package org.gramshare.shared.release;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Stratum;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.text.Numbers;

/** The parts of a release in words, the same for the steward and the analyst. */
public final class Descriptions {
  private Descriptions() {}

  /** A column's type, with its named event or its unit. */
  public static String type(Column column) {
    String type =
        switch (column.type()) {
          case NUMBER -> "number";
          case WHOLE -> "whole number";
          case FLAG -> "0/1";
          case FACTOR -> "factor";
        };
    return type
        + (column.event().isEmpty() ? "" : ", event " + column.event())
        + (column.derivation() == null ? "" : ", derived")
        + (column.unit().isEmpty() ? "" : " (" + column.unit() + ")");
  }

  /** The real counts of a column's levels, or its real mean and standard deviation. */
  public static String summary(Schema schema, Moments moments, int index) {
    Column column = schema.column(index);
    List<Combination> levels = Combination.indicators(schema, index);
    if (levels.isEmpty()) {
      int slot = schema.firstSlot(index);
      return "mean "
          + Numbers.significant(moments.mean(slot))
          + ", SD "
          + Numbers.significant(deviation(moments, slot));
    }
    return IntStream.range(0, levels.size())
        .mapToObj(
            i ->
                (column.isFactor() ? column.levels().get(i) : String.valueOf(i))
                    + " ("
                    + Numbers.count(Math.max(0, levels.get(i).count(moments)))
                    + ")")
        .collect(joining(", "));
  }

  /** The standard deviation, with divisor n − 1. */
  public static double deviation(Moments moments, int slot) {
    return Math.sqrt(moments.crossProduct(slot, slot) / (double) Math.max(1, moments.n() - 1));
  }

  /** A declared outcome and its two fidelity figures. */
  public static String outcome(Disclosure.Outcome outcome) {
    return "%s (%s), fidelity %s for the full model, %s for smaller ones"
        .formatted(
            Derivation.Hazard.asOutcome(outcome.column()),
            outcome.family(),
            distance(outcome.fidelity()),
            distance(outcome.smallerFidelity()));
  }

  private static String distance(OptionalDouble errors) {
    return errors.isPresent() ? Numbers.fixed(errors.getAsDouble(), 1) + " SE" : "unknown";
  }

  /** A stratum's name and sizes, and its sites if it is the shared one. */
  public static String stratum(Stratum stratum) {
    return "%s: %s rows, %s synthetic%s"
        .formatted(
            stratum.name(),
            Numbers.count(stratum.rows()),
            Numbers.count(stratum.sampleRows()),
            stratum.isShared() ? "; " + String.join(", ", stratum.members()) : "");
  }
}
