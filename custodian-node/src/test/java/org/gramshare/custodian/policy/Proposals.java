package org.gramshare.custodian.policy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.ReleasedMoments;

/** Tables small enough to work out by hand, and their reviews. */
final class Proposals {
  private Proposals() {}

  static double[] values(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  /** Numbers named x0, x1 and so on. */
  static Rows rowsOf(double[]... columns) {
    return Rows.of(
        new Schema(
            IntStream.range(0, columns.length)
                .mapToObj(j -> Column.describing("x" + j, columns[j]))
                .toList()),
        columns);
  }

  /** Independent standard normals. A longer table starts with a shorter one's rows. */
  static Rows normals(int rows, int columns) {
    return rowsOf(
        IntStream.range(0, columns)
            .mapToObj(j -> new SplittableRandom(j))
            .map(random -> values(rows, i -> random.nextGaussian()))
            .toArray(double[][]::new));
  }

  /** The rows with one more column, a factor whose levels are named L0, L1 and so on. */
  static Rows factor(Rows rows, String name, IntUnaryOperator level) {
    int width = rows.schema().columns().size();
    double[][] columns = new double[width + 1][];
    Arrays.setAll(
        columns, j -> j < width ? rows.column(j) : values(rows.count(), level::applyAsInt));
    int last = (int) Arrays.stream(columns[width]).max().orElseThrow();
    List<Column> all = new ArrayList<>(rows.schema().columns());
    all.add(Column.factor(name, IntStream.rangeClosed(0, last).mapToObj(i -> "L" + i).toList()));
    return Rows.of(new Schema(all), columns);
  }

  static Proposal proposal(Rows rows, int sampleRows, EarlierRelease... earlier) {
    return new Proposal(
        "icu", Table.of(rows), rows, Changes.NONE, Set.of(), 0, sampleRows, List.of(earlier));
  }

  /** A table as a spec reads it, with a sample as large as itself. */
  static Proposal proposal(List<String> lines, String yaml, EarlierRelease... earlier) {
    Dataset table = Tables.read(lines, yaml);
    Rows rows = Tables.rows(table);
    return new Proposal(
        "icu",
        table,
        rows,
        table.changes(),
        Tables.spec(yaml).essential(),
        0,
        rows.count(),
        List.of(earlier));
  }

  /** The default of these limits, and no others. */
  static Policy only(Limit... kept) {
    return Leaks.without(
        Arrays.stream(Limit.values())
            .filter(limit -> !List.of(kept).contains(limit))
            .toArray(Limit[]::new));
  }

  /** What the rules that need no sample find under these limits alone. */
  static Findings findings(Proposal proposal, Limit... limits) {
    return Review.of(proposal, only(limits)).findings();
  }

  /** The proposal, as if it had been released. */
  static EarlierRelease earlier(String dataset, Proposal proposal) {
    return new EarlierRelease(
        new Manifest(
            "site",
            dataset,
            1,
            Instant.EPOCH,
            proposal.schema(),
            new ReleasedMoments.Exact(proposal.table().moments()),
            proposal.sampleRows(),
            List.of(),
            new Disclosure(Map.of(), "", List.of(), proposal.changes())),
        proposal.table().origins());
  }
}
