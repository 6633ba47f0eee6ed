package org.gramshare.custodian.source;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The columns and the entries of one form. REDCap writes 0 in the boxes and the status of a form
 * that nobody opened, so an entry alone does not show that its boxes were left unticked.
 */
final class RedcapForm {
  private final List<RedcapColumn> columns;
  private final List<RedcapEntry> entries = new ArrayList<>();
  private final int status;

  /** An export can leave the status of unopened forms blank. Then a 0 means that one was saved. */
  private boolean blanksUnopened;

  RedcapForm(List<RedcapColumn> columns) {
    this.columns = columns;
    this.status =
        columns.stream().map(column -> column.field().type()).toList().indexOf(RedcapField.STATUS);
  }

  List<RedcapColumn> columns() {
    return columns;
  }

  /** Keeps the form's part of a row, if it has one. */
  void add(String record, String event, int instance, long number, @Nullable Object[] row) {
    List<@Nullable Object> cells = new ArrayList<>(columns.size());
    columns.forEach(column -> cells.add(row[column.place()]));
    if (cells.stream().anyMatch(Objects::nonNull)) {
      entries.add(new RedcapEntry(record, event, instance, number, cells));
      for (int j = 0; status >= 0 && cells.get(status) == null && j < cells.size(); j++) {
        blanksUnopened |= columns.get(j).isBox() && cells.get(j) != null;
      }
    }
  }

  List<RedcapEntry> entries() {
    return entries;
  }

  boolean hasBoxes() {
    return columns.stream().anyMatch(RedcapColumn::isBox);
  }

  /** Whether someone answered or saved the form. */
  boolean isFilledIn(RedcapEntry entry) {
    for (int j = 0; j < columns.size(); j++) {
      Object cell = entry.cells().get(j);
      if (cell != null && (columns.get(j).showsAnswer(cell) || (j == status && blanksUnopened))) {
        return true;
      }
    }
    return false;
  }

  /** Whether it was filled in, or has a calculated value. */
  boolean holdsData(RedcapEntry entry) {
    for (int j = 0; j < columns.size(); j++) {
      if (entry.cells().get(j) != null && columns.get(j).field().type().equals("calc")) {
        return true;
      }
    }
    return isFilledIn(entry);
  }

  /** Without its status, an export does not show that a form was never opened. */
  boolean showsStatus() {
    return status >= 0;
  }

  /** Passes on an entry. A missing code for a checkbox field makes all its boxes missing. */
  void pass(RedcapEntry entry, boolean boxesCount, boolean blankIsUnticked) {
    Set<String> unknown = new HashSet<>();
    for (int j = 0; j < columns.size(); j++) {
      Object cell = entry.cells().get(j);
      if (columns.get(j).isMissingBox() && cell != null && columns.get(j).showsAnswer(cell)) {
        unknown.add(columns.get(j).field().name());
      }
    }
    for (int j = 0; j < columns.size(); j++) {
      RedcapColumn column = columns.get(j);
      Object cell = entry.cells().get(j);
      if (column.isBox()) {
        if (unknown.contains(column.field().name())) {
          column.countMissingCode();
        } else if (boxesCount && (cell != null || blankIsUnticked)) {
          column.pass(cell == null ? "0" : cell);
        }
      } else if (cell != null && !column.isMissingBox()) {
        column.pass(cell);
      }
    }
  }
}
