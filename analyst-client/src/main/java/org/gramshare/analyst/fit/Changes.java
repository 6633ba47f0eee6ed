package org.gramshare.analyst.fit;

import java.util.List;
import org.gramshare.shared.data.Column;

/**
 * Reads what a dataset spec did to a table. A release tells that only in sentences, so their
 * wording is part of its format.
 */
record Changes(List<String> sentences) {
  /** The name of the column that marks the rows in which another was filled. */
  static String flagOf(String column) {
    return column + "_missing";
  }

  List<String> about(String column) {
    return sentences.stream().filter(sentence -> sentence.startsWith(column + ": ")).toList();
  }

  boolean fills(String column) {
    return sentences.stream()
        .anyMatch(sentence -> sentence.startsWith(column + ": missing values were filled with "));
  }

  List<String> mergedLevels(Column column) {
    return column.levels().stream()
        .filter(
            level ->
                sentences.contains(
                    column.name() + ": the level '" + level + "' was made by merging."))
        .toList();
  }
}
