package org.gramshare.custodian.table;

import java.util.List;

/**
 * The completed copies of a table. There are none if it has no gaps, or all of them are steady.
 *
 * @param fewestVarying the fewest people in whom a column or a level differs between them, if it
 *     does at all
 */
public record Imputations(List<Table> tables, long fewestVarying) {
  /** Those of a table that has one Gram matrix. */
  public static final Imputations NONE = new Imputations(List.of(), 0);
}
