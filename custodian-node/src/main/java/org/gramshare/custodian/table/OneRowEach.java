package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.shared.data.Change;

/**
 * How a source comes down to one row for each person.
 *
 * @param people who repeats under the spec's id
 * @param suspect another column that seems to name the person, and still repeats
 */
record OneRowEach(DatasetSpec spec, People people, Optional<Suspect> suspect) {
  static OneRowEach find(RawTable raw, DatasetSpec spec, Typing typing) {
    DatasetSpec.Keep keep = spec.keep().orElse(DatasetSpec.Keep.FIRST);
    People people =
        spec.id()
            .map(id -> People.of(raw, raw.sourceColumn(id), keep))
            .orElse(new People(0, new BitSet(), new BitSet()));
    return new OneRowEach(
        spec, people, new PersonSearch(raw, spec, typing).repeated(people.surplusRows()));
  }

  /** Of a source with no rows. */
  static OneRowEach nobody(DatasetSpec spec) {
    return new OneRowEach(spec, new People(0, new BitSet(), new BitSet()), Optional.empty());
  }

  /** The rows that repeat a person, or name none. */
  BitSet unusedRows() {
    BitSet unused = (BitSet) people.surplusRows().clone();
    unused.or(people.namelessRows());
    return unused;
  }

  /** Why the rows that are left cannot be taken for one person each, if they cannot. */
  Optional<Obstacle> repetition() {
    if (suspect.isPresent()) {
      return Optional.of(Repetition.of(suspect.get(), spec));
    }
    return people.repeated() > 0 && spec.keep().isEmpty()
        ? Optional.of(Repetition.of(people))
        : Optional.empty();
  }

  Optional<Change> change() {
    return choice().map(keep -> new Change.OneRowKept(keep == DatasetSpec.Keep.FIRST));
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    choice()
        .ifPresent(
            keep ->
                notes.add(
                    "%,d rows are left out, to keep each person's %s row."
                        .formatted(
                            people.surplusRows().cardinality(),
                            keep == DatasetSpec.Keep.FIRST ? "first" : "last")));
    if (!people.namelessRows().isEmpty()) {
      notes.add(
          "%,d rows have no id, and are among those dropped."
              .formatted(people.namelessRows().cardinality()));
    }
    return notes;
  }

  /** The spec's choice of row, if there was any to make. */
  private Optional<DatasetSpec.Keep> choice() {
    return spec.keep().filter(unused -> !people.surplusRows().isEmpty());
  }
}
