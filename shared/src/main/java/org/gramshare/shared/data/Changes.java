package org.gramshare.shared.data;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.gramshare.shared.Internal;

/** All that a dataset's spec did to the table, in order. */
@Internal
public record Changes(List<Change> all) {
  /** No change at all. */
  public static final Changes NONE = new Changes(List.of());

  /** Copies the list. */
  public Changes {
    all = List.copyOf(all);
  }

  /** The changes of a release that tells them only in sentences. */
  public static Changes ofStoredSentences(List<String> sentences) {
    return new Changes(sentences.stream().map(StoredSentences::read).toList());
  }

  /** What was done to one measured column. */
  public List<Change> about(String column) {
    return all.stream().filter(change -> change.column().equals(column)).toList();
  }

  /** What was done to a column, or to those that it is derived from, in no order. */
  public Set<Change> behind(Column column) {
    return column.origins().stream()
        .flatMap(origin -> about(origin).stream())
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Whether a column's missing values, if it had any, were filled. */
  public boolean fills(String column) {
    return about(column).stream().anyMatch(Change.Filled.class::isInstance);
  }

  /** The share of the rows in which a column was imputed, at most. Zero if it was not. */
  public double imputedShare(String column) {
    return about(column).stream()
        .mapToDouble(change -> change instanceof Change.Imputed imputed ? imputed.share() : 0)
        .max()
        .orElse(0);
  }

  /** The merges that made a factor's levels. */
  public List<Change.Merged> merges(Column factor) {
    return about(factor.name()).stream()
        .filter(Change.Merged.class::isInstance)
        .map(Change.Merged.class::cast)
        .filter(merge -> factor.levels().contains(merge.level()))
        .toList();
  }

  /** One sentence for each change. */
  public List<String> sentences() {
    return all.stream().map(Change::sentence).toList();
  }
}
