package org.gramshare.custodian.table;

import static org.gramshare.shared.GramshareException.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DatasetSpec;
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
  private final List<Measured> measured = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> changes = new ArrayList<>();
  private final Schema schema;
  private final Moments moments;
  private final int repeatedPeople;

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
    List<Coding> codings = new ArrayList<>(selection.codings(raw));
    if (codings.isEmpty()) {
      throw badInput(
          raw.source()
              + " has no column that can be released. "
              + String.join(" ", selection.notes()));
    }
    DatasetSpec.Keep keep = spec.keep().orElse(DatasetSpec.Keep.FIRST);
    People people =
        spec.id().map(id -> People.of(raw, id, keep)).orElse(new People(0, new BitSet()));
    BitSet surplus = people.surplusRows();
    this.repeatedPeople = spec.keep().isPresent() ? 0 : people.repeated();
    chooseFills(codings, surplus);
    this.coded = new CodedRows(raw, codings, surplus);
    CodedRows.Census census = coded.census();
    Optional<String> loss =
        RowLoss.account(raw.rows() - surplus.cardinality(), census, codings, spec.allowsRowLoss());
    this.blocks = census.blocks();
    for (int j = 0; j < codings.size(); j++) {
      admit(codings.get(j), j, census, selection);
    }
    List<Column> columns = measured.stream().map(entry -> entry.column).toList();
    this.schema = DerivedColumns.extend(columns, spec, blocks.size(), this::measuredBlock);
    checkSettingsAreUsed();
    this.moments = reduce(Moments::of, Moments::merge);
    for (int slot = 0; slot < schema.width(); slot++) {
      if (!Double.isFinite(moments.crossProduct(slot, slot))) {
        throw badInput(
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
      changes.add("Only each person's " + which + " row was kept.");
    }
    loss.ifPresent(notes::add);
    loss.ifPresent(unused -> changes.add("Incomplete rows were dropped."));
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

  private void admit(Coding coding, int place, CodedRows.Census census, Selection selection) {
    ColumnSpec settings = spec.column(coding.name());
    NumberSummary values = census.values(place);
    if (coding instanceof NumberCoding flag && flag.isFlag() && !settings.released()) {
      changes.addAll(flag.changes());
      return;
    }
    if (values.least() == values.most() && !settings.mayBeConstant()) {
      if (!(coding instanceof NumberCoding number && number.isFlag())) {
        selection
            .leaveOut(
                coding.name(),
                raw.column(coding.source()).tally().distinct() > 1
                    ? "constant in the rows that are kept"
                    : "constant",
                "To release it for a study across sites, give it 'constant: true' in the spec.")
            .ifPresent(
                error -> {
                  throw badInput(error);
                });
      }
      return;
    }
    int[] present = census.levels(place);
    Column column = values.column(coding.name(), settings, null);
    if (coding instanceof FactorCoding factor) {
      List<String> levels = Arrays.stream(present).mapToObj(factor.levels()::get).toList();
      column =
          new Column(
              coding.name(),
              Column.Type.FACTOR,
              levels,
              Column.Sign.ANY,
              settings.label(),
              settings.unit(),
              null);
      changes.addAll(factor.changes(levels));
    } else if (coding instanceof NumberCoding number) {
      changes.addAll(number.changes());
    }
    if (!settings.missingCodes().isEmpty()) {
      changes.add(coding.name() + ": the spec's codes for missing were read as missing.");
    }
    measured.add(new Measured(column, coding, place, present));
  }

  /** A misspelt name must not pass for a setting that took effect. */
  private void checkSettingsAreUsed() {
    for (String name : spec.configured()) {
      Derivation derivation = schema.find(name).map(Column::derivation).orElse(null);
      if (derivation != null && !spec.column(name).released()) {
        throw badInput(
            "'%s' is one column of a derived term. To leave it out, name the term: '%s'."
                .formatted(name, derivation.term()));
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

  /** What the spec did to the table, one sentence each, fit to be released. */
  public List<String> changes() {
    return List.copyOf(changes);
  }

  @Override
  public int repeatedPeople() {
    return repeatedPeople;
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
