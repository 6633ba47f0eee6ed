package org.gramshare.custodian.table;

import static org.gramshare.shared.GramshareException.badInput;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gramshare.custodian.spec.DatasetSpec;

/**
 * Decides which columns are released. An unusable one is left out, or is an error if it was named.
 */
final class Selection {
  private final DatasetSpec spec;
  private final Set<String> asked = new LinkedHashSet<>();
  private final List<String> notes = new ArrayList<>();

  Selection(DatasetSpec spec) {
    this.spec = spec;
    asked.addAll(spec.named());
    asked.addAll(spec.outcomes().keySet());
    spec.derived().forEach(term -> asked.addAll(term.inputs()));
  }

  /** Whether a column of the source has to be read. */
  boolean reads(String name) {
    return isId(name)
        || (spec.column(name).released() && (spec.named().isEmpty() || asked.contains(name)));
  }

  List<Coding> codings(RawTable raw) {
    spec.id().ifPresent(raw::column);
    Set<String> names =
        new LinkedHashSet<>(
            spec.named().isEmpty()
                ? raw.columns().stream().map(RawColumn::name).toList()
                : List.of());
    asked.stream()
        .filter(this::reads)
        .filter(name -> raw.has(name) || !isDerivedOutcome(name))
        .forEach(names::add);
    List<Coding> codings = new ArrayList<>();
    List<String> errors = new ArrayList<>();
    for (String name : names) {
      RawColumn column = raw.column(name);
      Verdict verdict = Verdict.of(column);
      if (isId(name)) {
        notes.add("'" + name + "' names the person, and is never released.");
      } else if (verdict == Verdict.STRAYS) {
        errors.add(strays(raw, column));
      } else if (!verdict.isUsable()) {
        leaveOut(
                name,
                verdict.toString(),
                verdict == Verdict.IDENTIFIER
                    ? "If it is a measure, declare its 'type' in the spec."
                    : "")
            .ifPresent(errors::add);
      } else {
        Doubts.about(column, verdict).forEach(doubt -> notes.add("'" + name + "': " + doubt + "."));
        codings.addAll(codingsOf(column, verdict));
      }
    }
    if (!errors.isEmpty()) {
      throw badInput(String.join("\n", errors));
    }
    return codings;
  }

  /** An outcome such as log(cost) is made by the spec, and is not in the source. */
  private boolean isDerivedOutcome(String name) {
    return spec.outcomes().containsKey(name) && spec.isDerivedTerm(name);
  }

  private static List<Coding> codingsOf(RawColumn column, Verdict verdict) {
    if (verdict == Verdict.FACTOR) {
      return List.of(new FactorCoding(column));
    }
    NumberCoding number = NumberCoding.of(column);
    return Double.isNaN(number.fill()) ? List.of(number) : List.of(number, number.flag());
  }

  static String strays(RawTable raw, RawColumn column) {
    return ("Column '%s' of %s holds numbers, but also %s (%,d such cells). Mend them, or in the spec list them"
            + " under the column's 'missing-codes', or give it 'type: factor'.")
        .formatted(column.name(), raw.source(), column.strays(), column.textCells());
  }

  /** Notes that a column is left out, or returns the error if it was asked for. */
  Optional<String> leaveOut(String name, String reason, String cure) {
    if (asked.contains(name)) {
      return Optional.of(
          "Column '%s' is %s, so it cannot be released. Leave it out. %s"
              .formatted(name, reason, cure)
              .strip());
    }
    notes.add("'%s' is left out: it is %s.".formatted(name, reason));
    return Optional.empty();
  }

  private boolean isId(String name) {
    return spec.id().equals(Optional.of(name));
  }

  List<String> notes() {
    return notes;
  }
}
