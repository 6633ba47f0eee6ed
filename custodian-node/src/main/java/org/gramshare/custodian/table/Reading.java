package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.VALUES_OUT_OF_RANGE;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.custodian.imputation.Imputer;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;

/** The steps from a raw table to a {@link Dataset}: people, codings, rows, columns and moments. */
final class Reading {
  private Reading() {}

  /**
   * Takes the steps in order.
   *
   * @throws GramshareException at the first that cannot be done as the spec says
   */
  static Dataset of(RawTable raw, DatasetSpec spec, Selection selection) {
    Typing typing = new Typing(spec);
    OneRowEach persons = OneRowEach.find(raw, spec, typing);
    Conformity conformity = new Conformity(raw, spec);
    List<Coding> chosen =
        selection.codings(raw, column -> typing.verdict(column, persons.suspect()), conformity);
    CodedRows coded =
        Filling.withMeans(raw, new CodedRows(chosen, persons.unusedRows(), spec.imputed()), spec);

    Census.Result census = raw.aggregate(new Census(coded));
    long people = raw.rows() - persons.people().surplusRows().cardinality();
    Optional<String> loss = RowLoss.account(people, census, coded.codings(), spec);
    List<MeasuredColumn> columns = selection.varying(raw, coded.codings(), census);
    MeasuredRows measured = new MeasuredRows(raw, coded, columns, census.numbering());

    Set<Warning> ofOutcomes =
        new LinkedHashSet<>(Outcomes.check(measured.schema(), raw, spec.events()));
    Optional<Imputing> imputing = Imputing.of(measured, census, spec);
    MeasuredRows rows = imputing.map(own -> own.rowsOf(0, Imputer.Steady.NONE)).orElse(measured);
    Schema schema = DerivedColumns.extend(rows, spec);
    checkSettingsAreUsed(spec, schema, raw);
    ofOutcomes.addAll(Outcomes.check(schema, raw, spec.outcomes()));
    List<Warning> warnings = new ArrayList<>(ofOutcomes);
    RowLoss.warning(people, census.kept(), "'missing: impute'").ifPresent(warnings::add);
    warnings.addAll(conformity.warnings(schema));

    return new Dataset(
        rows,
        spec,
        schema,
        moments(rows, schema),
        imputing,
        persons.repetition(),
        new Dataset.Account(
            Stream.concat(
                    notes(raw, selection, persons, loss).stream(), conformity.notes().stream())
                .toList(),
            new Changes(
                Stream.concat(
                        changes(raw, spec, typing, columns, persons, loss.isPresent()).stream(),
                        imputing.stream().flatMap(own -> own.changes().stream()))
                    .toList()),
            warnings));
  }

  /** A misspelt name must not pass for a setting that took effect. */
  static void checkSettingsAreUsed(DatasetSpec spec, Schema schema, RawTable raw) {
    for (String name : spec.configured()) {
      Derivation derivation = schema.find(name).map(Column::derivation).orElse(null);
      if (derivation != null && !spec.column(name).released()) {
        throw BAD_SETTING
            .error(
                "'%s' is one column of a derived term. To leave it out, name the term: '%s'."
                    .formatted(name, derivation.term()))
            .with("column", name);
      }
      boolean made =
          derivation != null
              || spec.isMade(name)
              || spec.column(name).planned().isPresent()
              || (spec.plan().isPresent() && !spec.column(name).released())
              || spec.isDerivedTerm(name)
              || (name.endsWith(Change.Filled.FLAG_SUFFIX)
                  && Stream.of(
                          name.substring(0, name.length() - Change.Filled.FLAG_SUFFIX.length()))
                      .anyMatch(
                          number ->
                              raw.has(number)
                                  || spec.isMade(number)
                                  || spec.column(number).planned().isPresent()));
      if (!raw.has(name) && !made) {
        raw.column(name);
      }
    }
  }

  private static Moments moments(MeasuredRows rows, Schema schema) {
    Moments moments = rows.aggregate(schema, new GramMatrix());
    for (int slot = 0; slot < schema.width(); slot++) {
      if (!Double.isFinite(moments.crossProduct(slot, slot))) {
        throw VALUES_OUT_OF_RANGE
            .error(
                "'%s' has values too large to square. Rescale it, or set 'top' and 'bottom'."
                    .formatted(schema.slotNames().get(slot)))
            .with("column", schema.column(schema.columnOfSlot(slot)).name());
      }
    }
    return moments;
  }

  private static List<String> notes(
      RawTable raw, Selection selection, OneRowEach persons, Optional<String> loss) {
    List<String> notes = new ArrayList<>(raw.remarks());
    notes.addAll(selection.notes());
    notes.addAll(persons.notes());
    loss.ifPresent(notes::add);
    return notes;
  }

  private static List<Change> changes(
      RawTable raw,
      DatasetSpec spec,
      Typing typing,
      List<MeasuredColumn> columns,
      OneRowEach persons,
      boolean lostRows) {
    List<Change> changes = new ArrayList<>();
    for (MeasuredColumn column : columns) {
      String name = column.coding().name();
      if (spec.column(name).computation().isPresent()
          && spec.sourcesOf(name).stream()
              .anyMatch(source -> typing.guess(raw.sourceColumn(source)).kind() == Kind.DATE)) {
        changes.add(new Change.ComputedFromDates(name));
      }
      changes.addAll(column.changes(spec.column(name)));
    }
    if (raw.lostRowsToConditions() && spec.hasOwnCondition()) {
      changes.add(new Change.RowsSelected());
    }
    persons.change().ifPresent(changes::add);
    if (lostRows) {
      changes.add(new Change.IncompleteRowsDropped());
    }
    return changes;
  }
}
