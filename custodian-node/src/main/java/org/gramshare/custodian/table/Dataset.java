package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.NO_COLUMNS;
import static org.gramshare.shared.Reason.VALUES_OUT_OF_RANGE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/** A source read through a spec. Closing it frees the temporary file of a large table. */
public final class Dataset implements Table, AutoCloseable {
  private final RawTable raw;
  private final DatasetSpec spec;
  private final CodedRows coded;
  private final List<Integer> blocks;
  private final List<Long> firstRows;
  private final List<Measured> measured = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<Change> changes = new ArrayList<>();
  private final Schema schema;
  private final Moments moments;
  private final Optional<Obstacle> repetition;
  private final List<Warning> warnings = new ArrayList<>();
  private final Map<String, Scale> scales = new HashMap<>();

  /** A released column, its coding's place, and for a factor the coding's levels that have rows. */
  private static final class Measured {
    private final Column column;
    private final Coding coding;
    private final int place;
    private final int[] present;

    Measured(Column column, Coding coding, int place, int[] present) {
      this.column = column;
      this.coding = coding;
      this.place = place;
      this.present = present;
    }
  }

  /** Reads the source, once. {@code progress} hears the number of rows read so far. */
  public static Dataset read(String location, DatasetSpec spec, LongConsumer progress) {
    Selection selection = new Selection(spec);
    RawTable raw = RawTable.read(location, spec.source(), spec, selection::reads, progress);
    try {
      return new Dataset(raw, spec, selection);
    } catch (RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  private Dataset(RawTable raw, DatasetSpec spec, Selection selection) {
    this.raw = raw;
    this.spec = spec;
    DatasetSpec.Keep keep = spec.keep().orElse(DatasetSpec.Keep.FIRST);
    People people =
        spec.id()
            .map(id -> People.of(raw, raw.column(id).name(), keep, new BitSet()))
            .orElse(new People(0, new BitSet(), new BitSet()));
    BitSet surplus = people.surplusRows();
    BitSet unused = (BitSet) surplus.clone();
    unused.or(people.namelessRows());
    Typing typing = new Typing(spec);
    Optional<Suspect> person = new PersonSearch(raw, spec, typing).repeated(surplus);
    this.repetition =
        person
            .map(suspect -> Repetition.of(suspect, spec))
            .or(
                () ->
                    Optional.of(people)
                        .filter(found -> found.repeated() > 0 && spec.keep().isEmpty())
                        .map(Repetition::of));
    List<Coding> codings =
        new ArrayList<>(selection.codings(raw, column -> typing.verdict(column, person)));
    if (codings.isEmpty()) {
      throw NO_COLUMNS.error(
          raw.source()
              + " has no column that can be released. "
              + String.join(" ", selection.notes()));
    }
    chooseFills(codings, unused);
    this.coded = new CodedRows(raw, codings, unused);
    CodedRows.Census census = coded.census();
    Optional<String> loss =
        RowLoss.account(raw.rows() - surplus.cardinality(), census, codings, spec);
    this.blocks = census.blocks();
    this.firstRows = census.firstRows();
    List<Obstacle> obstacles = new ArrayList<>();
    for (int j = 0; j < codings.size(); j++) {
      if (census.values(j).least() < census.values(j).most()
          || spec.column(codings.get(j).name()).mayBeConstant()) {
        admit(codings.get(j), j, census);
      } else {
        leaveOutConstant(codings.get(j), selection).ifPresent(obstacles::add);
      }
    }
    Obstacle.raise(obstacles);
    List<Column> columns = measured.stream().map(entry -> entry.column).toList();
    this.schema = DerivedColumns.extend(columns, spec, blocks.size(), this::measuredBlock);
    checkSettingsAreUsed();
    warnings.addAll(Outcomes.check(schema, raw, spec));
    this.moments = reduce(Moments::of, Moments::merge);
    for (int slot = 0; slot < schema.width(); slot++) {
      if (!Double.isFinite(moments.crossProduct(slot, slot))) {
        throw VALUES_OUT_OF_RANGE.error(
            "'"
                + schema.slotNames().get(slot)
                + "' has values too large to square. Rescale it, or set 'top' and 'bottom'.");
      }
    }
    notes.addAll(raw.remarks());
    notes.addAll(selection.notes());
    if (!surplus.isEmpty() && spec.keep().isPresent()) {
      String which = keep.name().toLowerCase(Locale.ROOT);
      notes.add(
          "%,d rows are left out, to keep each person's %s row."
              .formatted(surplus.cardinality(), which));
      changes.add(new Change.OneRowKept(keep == DatasetSpec.Keep.FIRST));
    }
    if (!people.namelessRows().isEmpty()) {
      notes.add(
          "%,d rows have no id, and are among those dropped."
              .formatted(people.namelessRows().cardinality()));
    }
    loss.ifPresent(notes::add);
    RowLoss.warning(raw.rows() - surplus.cardinality(), census.kept()).ifPresent(warnings::add);
    loss.ifPresent(sentence -> changes.add(new Change.IncompleteRowsDropped()));
  }

  /** A filled number's coding is just before its flag's. */
  private void chooseFills(List<Coding> codings, BitSet surplus) {
    CodedRows.Census census = null;
    for (int j = 1; j < codings.size(); j++) {
      if (codings.get(j) instanceof NumberCoding flag
          && flag.isFlag()
          && spec.column(flag.source()).fill().isEmpty()) {
        census = census == null ? new CodedRows(raw, codings, surplus).census() : census;
        NumberCoding number =
            ((NumberCoding) codings.get(j - 1)).filledWith(census.values(j - 1), census.values(j));
        codings.set(j - 1, number);
        codings.set(j, number.flag());
      }
    }
  }

  /** A column that only the dropped rows made vary is no fault of the spec, unless it must stay. */
  private Optional<Obstacle> leaveOutConstant(Coding coding, Selection selection) {
    String name = coding.name();
    String cure = "To release it for a study across sites, give it 'constant: true' in the spec.";
    if (coding instanceof NumberCoding number && number.isFlag()) {
      return Optional.empty();
    }
    if (raw.column(name).tally().distinct() == 1) {
      return selection.leaveOut(name, "constant", cure);
    }
    String reason = "constant in the rows that are kept";
    if (spec.essential().contains(name)
        || spec.derived().stream().anyMatch(term -> term.inputs().contains(name))) {
      return selection.leaveOut(name, reason, cure);
    }
    selection.note(name, reason, cure);
    return Optional.empty();
  }

  private void admit(Coding coding, int place, CodedRows.Census census) {
    ColumnSpec settings = spec.column(coding.name());
    NumberSummary values = census.values(place);
    int[] present = census.levels(place);
    Column column = values.column(coding.name(), settings, null);
    if (coding instanceof FactorCoding factor) {
      List<String> levels = Arrays.stream(present).mapToObj(factor.levels()::get).toList();
      column = factor.column(levels);
      factor.scale().ifPresent(scale -> scales.put(factor.name(), scale));
      changes.addAll(factor.changes(levels));
    } else if (coding instanceof NumberCoding number) {
      changes.addAll(number.changes());
    }
    if (!settings.recodes().isEmpty()) {
      changes.add(new Change.Recoded(coding.name(), List.copyOf(settings.recodes().values())));
    }
    if (!settings.missingCodes().isEmpty()) {
      changes.add(new Change.MissingCodesRead(coding.name()));
    }
    measured.add(new Measured(column, coding, place, present));
  }

  /** A misspelt name must not pass for a setting that took effect. */
  private void checkSettingsAreUsed() {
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
              || spec.isDerivedTerm(name)
              || (name.endsWith(NumberCoding.FLAG_SUFFIX)
                  && raw.has(name.substring(0, name.length() - NumberCoding.FLAG_SUFFIX.length())));
      if (!raw.has(name) && !made) {
        raw.column(name);
      }
    }
  }

  private double[][] measuredBlock(int index) {
    double[][] all = coded.block(blocks.get(index));
    double[][] columns = new double[measured.size()][];
    for (int j = 0; j < columns.length; j++) {
      Measured entry = measured.get(j);
      double[] values = all[entry.place];
      if (entry.column.isFactor()) {
        Arrays.setAll(values, i -> Arrays.binarySearch(entry.present, (int) values[i]));
      }
      columns[j] = values;
    }
    return columns;
  }

  /** Reads a sample that was made elsewhere, through the same spec. */
  public Rows readSample(String location) {
    return GivenSample.read(
        location, spec, schema, measured.stream().map(entry -> entry.coding).toList());
  }

  /** What the steward should know about the reading. It may hold real values. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** What the spec did to the table, fit to be released. */
  public Changes changes() {
    return new Changes(changes);
  }

  /** The guesses that could reverse or void a result. */
  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public Optional<Obstacle> repetition() {
    return repetition;
  }

  @Override
  public Optional<Scale> scale(String column) {
    return Optional.ofNullable(scales.get(column));
  }

  @Override
  public List<Fill> fills() {
    List<Fill> fills = new ArrayList<>();
    for (Measured entry : measured) {
      if (entry.coding instanceof NumberCoding number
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
  public Schema schema() {
    return schema;
  }

  @Override
  public Moments moments() {
    return moments;
  }

  @Override
  public <T> T aggregate(Aggregate<Rows, T> aggregate) {
    return Blocks.reduce(blocks(), i -> aggregate.of(block(i), firstRows.get(i)), aggregate::merge);
  }

  @Override
  public int blocks() {
    return blocks.size();
  }

  @Override
  public Rows block(int index) {
    return Rows.deriving(schema, measuredBlock(index));
  }

  @Override
  public void close() {
    raw.close();
  }
}
