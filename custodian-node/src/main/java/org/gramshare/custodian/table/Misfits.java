package org.gramshare.custodian.table;

import static org.gramshare.shared.WarningReason.CELLS_DO_NOT_FIT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.text.Numbers;

/**
 * What a steward should know of a table that is read for a private release. Much of it would have
 * refused an exact one. It quotes real values.
 */
public record Misfits(List<String> notes, List<Warning> warnings) {
  /**
   * A bound may be meant to cap a tail. Beyond this share, a slip or another unit is the likelier
   * cause.
   */
  private static final double MANY_BEYOND = 0.05;

  private static final int MOST_QUOTED = 8;

  /** Copies the lists. */
  public Misfits {
    notes = List.copyOf(notes);
    warnings = List.copyOf(warnings);
  }

  static Misfits of(RawTable raw, Domain domain, CodedRows coded, OneRowEach persons) {
    List<String> notes = new ArrayList<>(raw.remarks());
    notes.addAll(persons.notes());
    List<Warning> warnings = new ArrayList<>();
    persons
        .repetition()
        .ifPresent(
            obstacle ->
                warnings.add(
                    CELLS_DO_NOT_FIT.warning(
                        obstacle.problem()
                            + " The guarantee is for one value of the id. If that is not one person, do not grant this release.")));
    raw.misfits().forEach(problem -> warnings.add(CELLS_DO_NOT_FIT.warning(problem)));
    if (raw.rows() == 0) {
      warnings.add(
          CELLS_DO_NOT_FIT.warning(
              "No row of " + raw.source() + " is kept, so the release would be all noise."));
      return new Misfits(notes, warnings);
    }
    List<String> capped = new ArrayList<>();
    for (Domain.Measured declared :
        domain.measured().stream().filter(column -> !column.flagsFills()).toList()) {
      RawColumn column = raw.column(declared.source());
      Consumer<String> warn =
          problem -> warnings.add(CELLS_DO_NOT_FIT.warning(problem).with("column", column.name()));
      column.ambiguity().ifPresent(warn);
      if (declared.column().isFactor()) {
        unknownLevels(column).ifPresent(warn);
      } else {
        strays(column).ifPresent(warn);
        long beyond =
            raw.aggregate(
                new OutOfBounds(
                    column.name(),
                    column.spec().conversion(),
                    declared.bounds().least(),
                    declared.bounds().most()));
        if (isWorthAWarning(beyond, column, declared)) {
          warn.accept(beyond(beyond, column, declared));
        } else if (beyond > 0) {
          capped.add("%s %,d".formatted(column.name(), beyond));
        }
      }
    }
    if (!capped.isEmpty()) {
      notes.add("Values that are moved to a bound: " + String.join(", ", capped) + ".");
    }
    long people = raw.rows() - persons.people().surplusRows().cardinality();
    Census.Result census = raw.aggregate(new Census(coded));
    RowLoss.sentence(people, census, coded.codings()).ifPresent(notes::add);
    RowLoss.warning(
            people, census.kept(), "'missing: fill' and a 'fill', or as factors 'missing: level'")
        .ifPresent(warnings::add);
    return new Misfits(notes, warnings);
  }

  private static Optional<String> unknownLevels(RawColumn column) {
    List<String> unknown =
        Arrays.stream(column.tally().cells())
            .filter(cell -> column.declaredLevel(cell) < 0 && !column.isRecodedAsMissing(cell))
            .boxed()
            .sorted(Comparator.comparingLong(cell -> -column.tally().count(cell)))
            .map(cell -> "'%.40s' (%,d)".formatted(column.label(cell), column.tally().count(cell)))
            .toList();
    return unknown.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Column %s has values that are not among its levels, and are taken for missing: %s%s. List them under 'levels', 'recode' or 'missing-codes'."
                .formatted(
                    column.title(),
                    String.join(", ", unknown.subList(0, Math.min(unknown.size(), MOST_QUOTED))),
                    unknown.size() > MOST_QUOTED ? " and more" : ""));
  }

  private static Optional<String> strays(RawColumn column) {
    return column.textCells() == 0
        ? Optional.empty()
        : Optional.of(
            "Column %s has cells that are not numbers (%,d), and are taken for missing: %s. See 'recode', 'missing-codes' and the source's 'decimal'."
                .formatted(column.title(), column.textCells(), column.strays()));
  }

  /** A flag has no tail to cap, and a code for missing is no value. */
  private static boolean isWorthAWarning(long beyond, RawColumn column, Domain.Measured declared) {
    Domain.Range bounds = declared.bounds();
    return beyond > 0
        && ((double) beyond > MANY_BEYOND * (double) column.filledCells()
            || (bounds.equals(new Domain.Range(0, 1)) && column.numbers().whole())
            || Doubts.missingCodes(column)
                .map(column.spec().conversion()::apply)
                .anyMatch(code -> code < bounds.least() || code > bounds.most()));
  }

  private static String beyond(long beyond, RawColumn column, Domain.Measured declared) {
    Conversion conversion = column.spec().conversion();
    return "%,d of the %,d values of %s are moved to its bounds, %s and %s; they run from %s to %s. Check its unit, and any codes for missing."
        .formatted(
            beyond,
            column.filledCells(),
            column.title(),
            Levels.plain(declared.bounds().least()),
            Levels.plain(declared.bounds().most()),
            Numbers.significant(conversion.apply(column.numbers().least())),
            Numbers.significant(conversion.apply(column.numbers().most())));
  }
}
