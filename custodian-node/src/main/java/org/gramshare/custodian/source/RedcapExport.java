package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.TOO_LARGE;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramshare.custodian.spi.TableSource;
import org.jspecify.annotations.Nullable;

/**
 * Takes a REDCap export from any source, and passes on one row for each record. It holds the filled
 * cells until the export ends, since only the whole shows which forms repeat, and where.
 */
final class RedcapExport implements TableSource.Cells {
  private static final Set<String> PLACING =
      Set.of(RedcapHeader.EVENT, RedcapHeader.INSTRUMENT, RedcapHeader.INSTANCE);

  private final String source;
  private final Map<String, String> options;
  private final TableSource.Cells cells;
  private final List<RedcapField> fields;
  private final RedcapMissingCodes missingCodes;
  private final List<RedcapColumn> columns = new ArrayList<>();
  private final Map<String, Integer> places = new HashMap<>();
  private final Map<String, RedcapForm> forms = new LinkedHashMap<>();

  /** The number of each record's first row. */
  private final Map<String, Long> records = new LinkedHashMap<>();

  private final Set<String> events = new LinkedHashSet<>();
  private @Nullable Object[] row = {};
  private boolean headedByLabels;
  private int idTarget;
  private long rows;

  RedcapExport(
      String source, Path dictionary, Map<String, String> options, TableSource.Cells cells) {
    this.source = source;
    this.options = options;
    this.cells = cells;
    this.fields = RedcapDictionary.read(dictionary, cells::remark);
    this.missingCodes = new RedcapMissingCodes(options);
  }

  private String id() {
    return fields.get(0).name();
  }

  @Override
  public void header(List<String> names) {
    if (names.size() > Sources.MAX_COLUMNS) {
      throw TOO_LARGE.error(
          "%s has %,d columns, and the limit is %,d. Export fewer forms."
              .formatted(source, names.size(), Sources.MAX_COLUMNS));
    }
    RedcapHeader header = new RedcapHeader(source, fields, missingCodes.all());
    headedByLabels = header.hasLabels(names);
    List<String> passed = new ArrayList<>();
    Map<String, List<RedcapColumn>> byForm = new LinkedHashMap<>();
    for (RedcapHeader.Column found : header.match(names)) {
      boolean kept =
          !PLACING.contains(found.name()) && !found.isMissingBox() && !found.name().isEmpty();
      RedcapColumn column =
          new RedcapColumn(found, columns.size(), kept ? passed.size() : -1, missingCodes, cells);
      places.put(found.name(), columns.size());
      columns.add(column);
      if (kept) {
        passed.add(found.name());
      }
      if ((kept || found.isMissingBox()) && !found.name().equals(id())) {
        byForm.computeIfAbsent(found.field().form(), form -> new ArrayList<>()).add(column);
      }
    }
    byForm.forEach((form, own) -> forms.put(form, new RedcapForm(own)));
    cells.header(passed);
    columns.forEach(column -> column.describe(column.name().equals(id())));
    idTarget = passed.indexOf(id());
    row = new Object[names.size()];
    if (byForm.containsKey(RedcapHeader.UNLISTED)) {
      cells.remark(
          "The dictionary does not list these columns, so it cannot say whether they identify anyone: %s. Check that it is up to date."
              .formatted(
                  ValueLabels.some(
                      byForm.get(RedcapHeader.UNLISTED).stream()
                          .map(RedcapColumn::name)
                          .toList())));
    }
  }

  @Override
  public boolean keepsText(int column) {
    return columns.get(column).keepsText() || columns.get(column).name().equals(id());
  }

  @Override
  public void text(int column, String value) {
    String text = Grid.trim(value);
    // R writes NA in the empty cells of an export that has been through it.
    if (!text.isEmpty() && (!text.equals("NA") || columns.get(column).hasChoice(text))) {
      row[column] = columns.get(column).take(text);
    }
  }

  @Override
  public void number(int column, double value) {
    if (!Double.isNaN(value)) {
      row[column] = columns.get(column).take(value);
    }
  }

  private String cell(String name) {
    Integer place = places.get(name);
    Object cell = place == null ? null : row[place];
    return cell == null ? "" : RedcapColumn.written(cell);
  }

  @Override
  public void endRow(long number) {
    String record = cell(id());
    String event = cell(RedcapHeader.EVENT);
    String instance = cell(RedcapHeader.INSTANCE);
    require(!record.isEmpty(), number, id());
    require(
        !event.isEmpty() || !places.containsKey(RedcapHeader.EVENT), number, RedcapHeader.EVENT);
    require(instance.matches("\\d{0,9}"), number, RedcapHeader.INSTANCE);
    records.putIfAbsent(record, number);
    if (!event.isEmpty()) {
      events.add(event);
    }
    for (RedcapForm form : forms.values()) {
      form.add(record, event, instance.isEmpty() ? 0 : Integer.parseInt(instance), number, row);
    }
    Arrays.fill(row, null);
    rows++;
  }

  private void require(boolean valid, long number, String column) {
    if (!valid) {
      throw MALFORMED_TABLE
          .error(
              "Row %d of %s has no valid '%s'. Export it from REDCap again."
                  .formatted(number, source, column))
          .with("file", source)
          .with("row", number);
    }
  }

  @Override
  public boolean forbidsGuesses() {
    return cells.forbidsGuesses();
  }

  @Override
  public void remark(String sentence) {
    cells.remark(sentence);
  }

  @Override
  public void ambiguous(int column, String sentence) {
    columns.get(column).ambiguous(sentence);
  }

  /** Passes on the records, after the export's last row. */
  void finish() {
    boolean labelsWanted = ValueLabels.areWanted(options);
    boolean emptyIsUnticked =
        Sources.choice(options, "empty-forms", "missing", "unchecked").equals("unchecked");
    boolean hasLabels =
        headedByLabels || columns.stream().mapToInt(RedcapColumn::leadOfLabels).sum() > 0;
    // The API can write a box as its label, or as nothing.
    boolean blankIsUnticked = hasLabels && columns.stream().noneMatch(RedcapColumn::writesUnticked);
    if (rows > records.size()) {
      cells.remark(
          "Its %,d rows are of %,d records, and were joined into one row for each."
              .formatted(rows, records.size()));
    }
    Map<String, Map<String, RedcapEntry>> chosen = choose();
    columns.forEach(column -> column.settle(hasLabels, labelsWanted));
    Map<String, Long> unopened = new LinkedHashMap<>();
    records.forEach(
        (record, number) -> {
          cells.text(idTarget, record);
          forms.forEach(
              (name, form) -> {
                RedcapEntry entry = chosen.getOrDefault(name, Map.of()).get(record);
                if (entry != null) {
                  boolean boxesCount =
                      emptyIsUnticked || !form.showsStatus() || form.isFilledIn(entry);
                  form.pass(entry, boxesCount, blankIsUnticked);
                  if (!boxesCount && form.hasBoxes()) {
                    unopened.merge(name, 1L, Long::sum);
                  }
                }
              });
          cells.endRow(number);
        });
    remarkOnReading(labelsWanted, unopened);
  }

  private Map<String, Map<String, RedcapEntry>> choose() {
    RedcapRepeats repeats =
        new RedcapRepeats(
            source,
            options,
            events,
            forms.keySet().stream().filter(form -> !form.isEmpty()).toList(),
            cells::remark);
    Map<String, Map<String, RedcapEntry>> chosen = new HashMap<>();
    forms.forEach(
        (name, form) -> {
          Map<String, RedcapEntry> taken = new HashMap<>();
          if (name.equals(RedcapHeader.RECORD)) {
            form.entries().forEach(entry -> taken.putIfAbsent(entry.record(), entry));
          } else {
            taken.putAll(repeats.choose(name, form));
          }
          chosen.put(name, taken);
        });
    repeats.finish();
    return chosen;
  }

  private void remarkOnReading(boolean labelsWanted, Map<String, Long> unopened) {
    if (labelsWanted) {
      ValueLabels.remarkOn(
          columns.stream()
              .filter(column -> column.field().isChoice())
              .map(RedcapColumn::name)
              .toList(),
          cells::remark);
    }
    List<String> missing =
        columns.stream()
            .filter(column -> column.missingCodes() > 0)
            .map(column -> "%s (%,d)".formatted(column.name(), column.missingCodes()))
            .toList();
    if (!missing.isEmpty()) {
      cells.remark(
          "Cells with a missing data code were read as missing: %s."
              .formatted(ValueLabels.some(missing)));
    }
    if (!unopened.isEmpty()) {
      cells.remark(
          ("Where a form has no answer and is not marked complete, its checkboxes were read as missing: %s."
                  + " If those records had nothing to tick, set 'source: {empty-forms: unchecked}'.")
              .formatted(
                  ValueLabels.some(
                      unopened.entrySet().stream()
                          .map(form -> "%s (%,d)".formatted(form.getKey(), form.getValue()))
                          .toList())));
    }
  }
}
