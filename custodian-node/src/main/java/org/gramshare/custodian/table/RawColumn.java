package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import org.gramshare.custodian.source.Grid;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.data.Levels;

/**
 * What is known of one column before it has a type. A cell is a double: the number itself, NaN if
 * it is missing, or a NaN whose low bits point at a text.
 */
final class RawColumn {

  private static final Pattern CODE = Pattern.compile("0\\d+(\\.\\d*)?|\\d{16,}");
  private static final Set<String> MISSING =
      Set.of(
          "", "NA", "N/A", "n/a", "NULL", "null", "Null", ".", "?", "#N/A", "NaN", "nan", "<NA>",
          "\\N", "#NULL!");

  private final String name;
  private final String title;

  /** For a renamed column, the source's own, which is read with no settings of this one's. */
  private final Optional<RawColumn> renames;

  private final Notation notation;
  private final ColumnSpec spec;
  private final LevelLookup levels;

  private final Texts texts;

  /** Where each of its first few texts was first seen. */
  private final Map<String, String> quoted = new LinkedHashMap<>();

  private Tallies.Result tallied = new Tallies.Result();
  private Optional<String> ambiguity = Optional.empty();
  private boolean leadingZeros;
  private NameHint hint;
  private String description = "";
  private boolean marked;
  private boolean readAsDates;
  private Optional<String> disguise = Optional.empty();

  /** A column of the source. */
  RawColumn(String name, DatasetSpec table) {
    this(
        name,
        "'" + name + "'",
        Optional.empty(),
        NameHint.of(name),
        table.sourceColumn(name),
        table);
  }

  private RawColumn(
      String name,
      String title,
      Optional<RawColumn> renames,
      NameHint hint,
      ColumnSpec spec,
      DatasetSpec table) {
    this.name = name;
    this.title = title;
    this.renames = renames;
    this.hint = hint;
    this.spec = spec;
    this.levels = new LevelLookup(spec);
    this.texts = new Texts(levels);
    this.notation = new Notation(spec, table.source());
  }

  /** The same cells under a name of the spec's. Only the source's name hints at what they are. */
  RawColumn renamed(String newName, DatasetSpec table) {
    return new RawColumn(
        newName, table.title(newName), Optional.of(this), hint, table.column(newName), table);
  }

  static RawColumn computed(String name, DatasetSpec table) {
    return new RawColumn(
        name, table.title(name), Optional.empty(), NameHint.MEASURE, table.column(name), table);
  }

  static boolean isMissing(double cell) {
    return Double.doubleToRawLongBits(cell) == Texts.NAN_BITS;
  }

  static boolean spellsMissing(String trimmed) {
    return MISSING.contains(trimmed);
  }

  /** A number for sorting: the cell's own, or for a text its place among the texts. */
  static double size(double cell) {
    return Double.isNaN(cell) ? (double) (Texts.code(cell) + 1) : cell;
  }

  double cell(double number) {
    if (notation.isMissingCode(number)) {
      return Double.NaN;
    }
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? Double.NaN : cell(number > 0 ? "Inf" : "-Inf");
    }
    return notation.recode(number + 0.0); // Turns −0 into 0.
  }

  /** A factor keeps its text, and so does a number with leading zeros, which mark a code. */
  double cell(String padded) {
    String text = Grid.trim(padded);
    double known = texts.known(text);
    if (!isMissing(known)) {
      return known;
    }
    double number = Notation.plain(text);
    if (notation.meansMissing(text, number)) {
      return Double.NaN;
    }
    if (Double.isNaN(number)) {
      double meant = spec.needsNumber() ? notation.parse(text) : Double.NaN;
      if (Double.isFinite(meant)) {
        return notation.isMissingCode(meant) ? Double.NaN : meant + 0.0;
      }
    } else if (spec.needsNumber() || !(spec.needsFactor() || isCode(text))) {
      return cell(number);
    } else {
      leadingZeros |= text.matches("0\\d.*");
    }

    return texts.add(text);
  }

  /** A double holds 15 digits, so longer ones are kept as text too. */
  private boolean isCode(String digits) {
    return hint != NameHint.MEASURE && CODE.matcher(digits).matches();
  }

  /** Takes account of the next block. {@code place} names a row by its number. */
  void observe(Tallies.Cells block, long firstRow, LongFunction<String> place) {
    Tallies pass = new Tallies();
    Tallies.Result result = pass.of(block, firstRow);
    result.rowsOfTexts().forEach((code, row) -> quote(texts.all().get(code), place.apply(row)));
    tallied = pass.merge(tallied, result);
  }

  private void quote(String text, String place) {
    if (quoted.size() < Tallies.QUOTED_TEXTS) {
      quoted.putIfAbsent(text, place);
    }
  }

  /**
   * Starts on a piece of a column whose first rows are known. If those had too many values to
   * count, it counts none, and so has no more of them to tell.
   */
  void follow(RawColumn first) {
    texts.absorb(first.texts);
    leadingZeros |= first.leadingZeros;
    readAsDates |= first.readAsDates;
    if (first.tally().overflowed()) {
      tally().merge(first.tally());
    }
  }

  /** Takes the first rows from the column that it followed. */
  void recallHead(RawColumn first) {
    tallied.replaceHead(first.head());
  }

  /** Adds what was seen in later rows, and returns how their cells are to be spelled. */
  Respelling absorb(RawColumn later) {

    Respelling respelling = texts.absorb(later.texts);
    tallied = new Tallies().merge(tallied, later.tallied.respelled(respelling));
    later.quoted.forEach(this::quote);
    ambiguity = ambiguity.or(() -> later.ambiguity);
    description = description.isEmpty() ? later.description : description;
    hint = later.marked ? later.hint : hint;
    marked |= later.marked;
    leadingZeros |= later.leadingZeros;
    readAsDates |= later.readAsDates;
    return respelling;
  }

  /**
   * A cell's place among the levels that the spec declares, or −1. However many other texts there
   * are, those are kept.
   */
  int declaredLevel(double cell) {
    return isMissing(cell) || (Double.isNaN(cell) && Texts.isHashed(cell))
        ? -1
        : levels.indexOf(label(cell));
  }

  /** Whether a cell is a code for missing that only a recode or a merge shows. */
  boolean isRecodedAsMissing(double cell) {
    return levels.meansMissing(label(cell));
  }

  /** A cell that is not missing, as a level. */
  String label(double cell) {
    return Double.isNaN(cell) ? texts.of(cell) : Levels.plain(cell);
  }

  /** The rows of each distinct cell, in the order of levels. Incomplete if the tally overflowed. */
  Map<String, Long> labelCounts() {
    Map<String, Long> counts = new TreeMap<>(Levels.ORDER);
    Arrays.stream(tally().cells())
        .forEach(cell -> counts.merge(label(cell), tally().count(cell), Long::sum));
    return counts;
  }

  /** "'<5' in row 17", for the first few cells that are not numbers. */
  String strays() {
    return quoted.entrySet().stream()
        .map(first -> "'%.40s' in %s".formatted(first.getKey(), first.getValue()))
        .collect(joining(", "));
  }

  String name() {
    return name;
  }

  /** Its name in quotes for a message, and the source's if that differs. */
  String title() {
    return title;
  }

  /** The source's column that it renames, or else itself. */
  RawColumn original() {
    return renames.orElse(this);
  }

  boolean isComputed() {
    return spec.computation().isPresent();
  }

  void markReadAsDates() {
    readAsDates = true;
  }

  /** Whether the spec computes from its dates, or selects by them. Nothing releases it then. */
  boolean isReadAsDates() {
    return original().readAsDates;
  }

  void markDisguisedDate(String evidence) {
    disguise = Optional.of(evidence);
  }

  /** Why a computed column is as good as a date, if it is. */
  Optional<String> disguise() {
    return disguise;
  }

  void describe(String label) {
    description = label;
  }

  /** What the file calls it in words, or empty. */
  String description() {
    return description;
  }

  /** The file's own word counts for more than the column's name. */
  void markIdentifying(boolean person) {
    marked = true;
    hint = person ? NameHint.PERSON : NameHint.CONTACT;
  }

  boolean isMarkedIdentifying() {
    return marked;
  }

  void doubt(String sentence) {
    ambiguity = Optional.of(sentence);
  }

  /** Why its numbers may have been misread, and the cure. */
  Optional<String> ambiguity() {
    return ambiguity;
  }

  NameHint hint() {
    return hint;
  }

  Notation notation() {
    return notation;
  }

  /** The cells of the table's first rows, which the caller must not change. */
  double[] head() {
    return tallied.head();
  }

  ColumnSpec spec() {
    return spec;
  }

  List<String> texts() {
    return texts.all();
  }

  Tally tally() {
    return tallied.tally();
  }

  NumberSummary numbers() {
    return tallied.numbers();
  }

  long textCells() {
    return tallied.textCells();
  }

  long filledCells() {
    return textCells() + numbers().count();
  }

  boolean hasLeadingZeros() {
    return leadingZeros;
  }
}
