package org.gramshare.custodian.source;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.data.Levels;

/** Turns the cells of one column of a REDCap export into those of the table. */
final class RedcapColumn {
  private static final Set<String> UNTICKED = Set.of("0", "Unchecked");
  private static final Set<String> UNTOUCHED = Set.of("0", "Incomplete");

  private final RedcapHeader.Column column;
  private final int place;
  private final int target;
  private final RedcapMissingCodes missingCodes;
  private final TableSource.Cells cells;

  /** The distinct cells of a coded column, which its rows then share. */
  private final Map<String, String> seen = new LinkedHashMap<>();

  /** What each of those becomes. */
  private final Map<String, String> meanings = new HashMap<>();

  private long missing;

  /** Takes its place in the export, and its place in the table or -1. */
  RedcapColumn(
      RedcapHeader.Column column,
      int place,
      int target,
      RedcapMissingCodes missingCodes,
      TableSource.Cells cells) {
    this.column = column;
    this.place = place;
    this.target = target;
    this.missingCodes = missingCodes;
    this.cells = cells;
  }

  String name() {
    return column.name();
  }

  RedcapField field() {
    return column.field();
  }

  int place() {
    return place;
  }

  boolean isBox() {
    return column.isBox();
  }

  boolean isMissingBox() {
    return column.isMissingBox();
  }

  boolean hasChoice(String text) {
    return field().isChoice()
        && (field().choices().containsKey(text) || field().choices().containsValue(text));
  }

  private boolean isCoded() {
    return !field().choices().isEmpty();
  }

  /** Tells the table what the dictionary says of the column. */
  void describe(boolean id) {
    if (target >= 0 && !column.label().isEmpty()) {
      cells.label(target, column.label());
    }
    if (target >= 0 && (id || field().identifies())) {
      cells.identifies(target, id);
    }
  }

  boolean keepsText() {
    return target < 0 || isCoded() || cells.keepsText(target);
  }

  void ambiguous(String sentence) {
    if (target >= 0) {
      cells.ambiguous(target, sentence);
    }
  }

  /** A cell as it is kept until the export ends. */
  Object take(Object cell) {
    return isCoded() ? seen.computeIfAbsent(written(cell), text -> text) : cell;
  }

  static String written(Object cell) {
    return cell instanceof Double number && Double.isFinite(number)
        ? Levels.plain(number)
        : cell.toString();
  }

  /** Above 0 if its cells show the export to have labels, and below if they show codes. */
  int leadOfLabels() {
    int lead = 0;
    for (String cell : seen.keySet()) {
      boolean code = isBox() ? cell.matches("[01]") : field().choices().containsKey(cell);
      boolean label =
          field().choices().containsValue(RedcapDictionary.plain(cell))
              || (isBox() && cell.matches("Checked|Unchecked"));
      lead += Boolean.compare(label, code);
    }
    return lead;
  }

  /** Whether it is a box that the export writes when it is not ticked. */
  boolean writesUnticked() {
    return isBox() && !Collections.disjoint(seen.keySet(), UNTICKED);
  }

  /** Whether a cell shows that someone filled in the form. */
  boolean showsAnswer(Object cell) {
    if (field().isCheckbox()) {
      return !UNTICKED.contains(cell.toString());
    }
    return field().type().equals(RedcapField.STATUS)
        ? !UNTOUCHED.contains(cell.toString())
        : field().isAnswered();
  }

  /** Decides what each cell of a choice becomes, once all are known. */
  void settle(boolean exportHasLabels, boolean labelsWanted) {
    if (!field().isChoice()) {
      return;
    }
    Map<String, String> codes = new HashMap<>();
    Map<String, String> labels = new HashMap<>();
    for (String cell : seen.keySet()) {
      if (!missingCodes.meansMissing(field(), cell)) {
        String code = exportHasLabels ? codeOf(cell) : cell;
        codes.put(cell, code);
        labels.put(code, field().choices().getOrDefault(code, code));
      }
    }
    List<String> strays =
        labels.keySet().stream()
            .filter(code -> !field().choices().containsKey(code))
            .sorted(Levels.ORDER)
            .map("'%.40s'"::formatted)
            .toList();
    if (!strays.isEmpty()) {
      cells.remark(
          ("'%s' has values that are not among its choices, and are kept as they are: %s. If they mean"
                  + " missing, list them in 'source: {missing-codes: \"...\"}'.")
              .formatted(name(), ValueLabels.some(strays)));
    }
    meanings.putAll(codes);
    if (labelsWanted) {
      Map<String, String> levels = ValueLabels.levels(name(), labels, code -> code, cells::remark);
      meanings.replaceAll((cell, code) -> levels.getOrDefault(code, code));
    }
  }

  private String codeOf(String cell) {
    String label = RedcapDictionary.plain(cell);
    List<String> codes =
        field().choices().entrySet().stream()
            .filter(choice -> choice.getValue().equals(label))
            .map(Map.Entry::getKey)
            .toList();
    if (codes.size() > 1) {
      ambiguous(
          "Several choices of '%s' have the label '%s', and an export of labels merges them. In REDCap, export it as 'CSV (raw data)'."
              .formatted(name(), label));
    }
    return codes.isEmpty() ? cell : codes.get(0);
  }

  void pass(Object cell) {
    if (isBox()) {
      passBox(cell.toString());
    } else if (missingCodes.meansMissing(field(), cell)) {
      countMissingCode();
    } else if (cell instanceof Double number) {
      cells.number(target, number);
    } else {
      cells.text(target, meanings.getOrDefault(cell.toString(), cell.toString()));
    }
  }

  private void passBox(String cell) {
    if (UNTICKED.contains(cell)) {
      cells.number(target, 0);
    } else if (cell.equals("1")
        || cell.equals("Checked")
        || RedcapDictionary.plain(cell).equals(field().choices().get(column.code()))) {
      cells.number(target, 1);
    } else {
      cells.text(target, cell);
    }
  }

  void countMissingCode() {
    missing++;
  }

  /** How many of the cells that were passed held a missing code. */
  long missingCodes() {
    return missing;
  }
}
