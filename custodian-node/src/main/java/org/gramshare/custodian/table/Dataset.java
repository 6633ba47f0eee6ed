package org.gramshare.custodian.table;

import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.Plan;

/** A source read through a spec. Closing it frees the temporary file of a large table. */
public final class Dataset implements Table, AutoCloseable {
  private final MeasuredRows rows;
  private final DatasetSpec spec;
  private final Schema schema;
  private final Moments moments;
  private final Optional<Imputing> imputing;
  private final Optional<Obstacle> repetition;
  private final Account account;

  /** What there is to tell of the reading. */
  record Account(List<String> notes, Changes changes, List<Warning> warnings) {
    Account {
      notes = List.copyOf(notes);
      warnings = List.copyOf(warnings);
    }
  }

  Dataset(
      MeasuredRows rows,
      DatasetSpec spec,
      Schema schema,
      Moments moments,
      Optional<Imputing> imputing,
      Optional<Obstacle> repetition,
      Account account) {
    this.rows = rows;
    this.spec = spec;
    this.schema = schema;
    this.moments = moments;
    this.imputing = imputing;
    this.repetition = repetition;
    this.account = account;
  }

  /**
   * Reads the source, once. {@code progress} hears the number of rows read so far.
   *
   * @throws GramshareException if it cannot be read as the spec says. {@link Obstacle#remediesOf}
   *     gives the lines that would mend that, where there are any.
   */
  public static Dataset read(String location, DatasetSpec spec, LongConsumer progress) {
    Selection selection = new Selection(spec);
    RawTable raw =
        TableRequest.read(location, spec, selection, TableRequest.Manner.of(spec), progress);
    try {
      return Reading.of(raw, spec, selection);
    } catch (RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  /**
   * Reads a sample that was made elsewhere, through the same spec.
   *
   * @throws GramshareException if it cannot be read, is incomplete, or does not match the table
   */
  public Rows readSample(String location) {
    return GivenSample.read(
        location,
        spec.forSample(),
        this,
        rows.columns().stream().map(MeasuredColumn::coding).toList());
  }

  /** What the steward should know about the reading. It may hold real values. */
  public List<String> notes() {
    return account.notes();
  }

  /** What the spec did to the table, fit to be released. */
  public Changes changes() {
    return account.changes();
  }

  /** The guesses that could reverse or void a result. */
  public List<Warning> warnings() {
    return account.warnings();
  }

  @Override
  public Optional<Obstacle> repetition() {
    return repetition;
  }

  @Override
  public Optional<Scale> scale(String column) {
    return rows.columns().stream()
        .filter(measured -> measured.coding().name().equals(column))
        .findFirst()
        .flatMap(MeasuredColumn::scale);
  }

  @Override
  public Map<String, Origin> origins() {
    return rows.columns().stream()
        .collect(toMap(measured -> measured.column().name(), measured -> measured.origin(spec)));
  }

  @Override
  public Optional<Plan> plan() {
    return spec.plan();
  }

  @Override
  public List<Fill> fills() {
    List<Fill> fills = new ArrayList<>();
    for (MeasuredColumn measured : rows.columns()) {
      if (measured.coding() instanceof NumberCoding number
          && number.isFlag()
          && schema.find(number.source()).isPresent()) {
        fills.add(
            new Fill(
                schema.indexOf(number.source()), schema.indexOf(number.name()), number.fill()));
      }
    }
    return fills;
  }

  @Override
  public List<Group> groups() {
    return spec.by().map(column -> Group.allOf(this, rows, column)).orElse(List.of());
  }

  @Override
  public Imputations imputations(double peopleForEach) {
    return imputing.map(own -> own.all(this, peopleForEach)).orElse(Imputations.NONE);
  }

  @Override
  public Schema schema() {
    return schema;
  }

  @Override
  public Moments moments() {
    return moments;
  }

  @Override
  public <T> T aggregate(Aggregate<Rows, T> aggregate) {
    return rows.aggregate(schema, aggregate);
  }

  @Override
  public void close() {
    rows.raw().close();
  }
}
