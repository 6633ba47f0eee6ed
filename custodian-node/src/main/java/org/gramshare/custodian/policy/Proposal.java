package org.gramshare.custodian.policy;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Group;
import org.gramshare.custodian.table.Imputations;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.ReleasedMoments;

/**
 * A table that the steward wants to release.
 *
 * @param training the real rows that the generator learns from
 * @param changes what the spec did to the table
 * @param essential the columns and terms that no remedy leaves out, such as the declared outcomes
 * @param balanced the declared outcomes whose models gain from balancing
 * @param sampleRows the size of its sample
 * @param earlier every release that the node has made, withdrawn ones too
 * @param group which group of a larger table it is, if it is one
 * @param groups its own groups, if it is released by a column
 * @param imputation which imputation the table is, from 0
 * @param imputations all of them, if it is the first of several
 */
public record Proposal(
    String dataset,
    Table table,
    Rows training,
    Changes changes,
    Set<String> essential,
    int balanced,
    int sampleRows,
    List<EarlierRelease> earlier,
    Optional<Group> group,
    List<Proposal> groups,
    int imputation,
    Imputations imputations) {
  /** A whole table, with no groups and no imputations. */
  public Proposal(
      String dataset,
      Table table,
      Rows training,
      Changes changes,
      Set<String> essential,
      int balanced,
      int sampleRows,
      List<EarlierRelease> earlier) {
    this(
        dataset,
        table,
        training,
        changes,
        essential,
        balanced,
        sampleRows,
        earlier,
        Optional.empty(),
        List.of(),
        0,
        Imputations.NONE);
  }

  /** One of its groups. */
  public Proposal of(Group own, Rows ownTraining, int ownSampleRows) {
    return new Proposal(
        dataset,
        own.table(),
        ownTraining,
        changes,
        essential,
        balanced,
        ownSampleRows,
        earlier,
        Optional.of(own),
        List.of(),
        0,
        Imputations.NONE);
  }

  /** The same table in groups, whose samples together are its own. */
  public Proposal inGroups(List<Proposal> parts) {
    return new Proposal(
        dataset,
        table,
        training,
        changes,
        essential,
        balanced,
        parts.stream().mapToInt(Proposal::sampleRows).sum(),
        earlier,
        group,
        List.copyOf(parts),
        0,
        Imputations.NONE);
  }

  /** The same table with a sample of another size. */
  public Proposal withSampleRows(int count) {
    return new Proposal(
        dataset,
        table,
        training,
        changes,
        essential,
        balanced,
        count,
        earlier,
        group,
        groups,
        imputation,
        imputations);
  }

  /** The same table, as the first of its imputations. */
  public Proposal with(Imputations all) {
    return new Proposal(
        dataset,
        table,
        training,
        changes,
        essential,
        balanced,
        sampleRows,
        earlier,
        group,
        groups,
        0,
        all);
  }

  /**
   * Another of its imputations. The training rows only suggest remedies there, so the first's
   * serve.
   */
  Proposal imputed(int index) {
    return new Proposal(
        dataset,
        imputations.tables().get(index),
        training,
        changes,
        essential,
        balanced,
        sampleRows,
        earlier,
        group,
        groups,
        index,
        Imputations.NONE);
  }

  /** What would be released of the real rows, but for any groups. */
  public ReleasedMoments moments() {
    return imputations.tables().isEmpty()
        ? new ReleasedMoments.Exact(table.moments())
        : new ReleasedMoments.Imputed(
            Moments.ofImputations(imputations.tables().stream().map(Table::moments).toList()));
  }

  /** What the spec would have to leave out for a column to go: a flag goes only with its number. */
  String unit(Column column) {
    if (column.derivation() != null) {
      return column.derivation().term();
    }
    return filledBy(column).orElse(column.name());
  }

  /** The filled number, if the column is its flag. */
  Optional<String> filledBy(Column flag) {
    return table.fills().stream()
        .filter(fill -> schema().column(fill.flag()).equals(flag))
        .map(fill -> schema().column(fill.column()).name())
        .findFirst();
  }

  boolean mustStay(Column column) {
    return essential.contains(unit(column));
  }

  /** The remedy that leaves a column out for a reason, unless it must stay. */
  List<Remedy> leaveOut(Column column, String reason) {
    return mustStay(column)
        ? List.of()
        : List.of(Remedy.leaveOut(unit(column)).doubting(reason + "; 'essential: true' keeps it"));
  }

  long n() {
    return table.moments().n();
  }

  Schema schema() {
    return table.schema();
  }
}
