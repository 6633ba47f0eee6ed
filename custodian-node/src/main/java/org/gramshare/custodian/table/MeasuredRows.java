package org.gramshare.custodian.table;

import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.imputation.Imputer;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * The kept rows of a source. Only the raw cells are stored, so each pass codes them again, one
 * block at a time.
 *
 * @param completion fills the gaps of columns that are imputed
 */
record MeasuredRows(
    RawTable raw,
    CodedRows coded,
    List<MeasuredColumn> columns,
    Numbering numbering,
    Optional<Completion> completion) {
  /** One of the imputations, which leaves no NaN in a block of the measured columns. */
  record Completion(Imputer imputer, int imputation, Imputer.Steady steady) {}

  /** With nothing to fill any gaps. */
  MeasuredRows(RawTable raw, CodedRows coded, List<MeasuredColumn> columns, Numbering numbering) {
    this(raw, coded, columns, numbering, Optional.empty());
  }

  MeasuredRows completedBy(Completion filling) {
    return new MeasuredRows(raw, coded, columns, numbering, Optional.of(filling));
  }

  /** These columns alone. */
  Schema schema() {
    return new Schema(columns.stream().map(MeasuredColumn::column).toList());
  }

  /** Runs a pass under a schema that is these columns, and then any derived from them. */
  <T> T aggregate(Schema schema, Aggregate<Rows, T> aggregate) {
    return aggregateWithGaps(new Completing<>(schema, completion, aggregate));
  }

  /** Runs a pass over these columns, which have NaN where a value is to be imputed. */
  <T> T aggregateWithGaps(Aggregate<double[][], T> aggregate) {
    return raw.aggregate(new Measuring<>(coded, columns, numbering, aggregate)).orElseThrow();
  }

  /** Has no result for a block that keeps no row. */
  private record Measuring<T>(
      CodedRows coded,
      List<MeasuredColumn> columns,
      Numbering numbering,
      Aggregate<double[][], T> pass)
      implements Aggregate<RawBlock, Optional<T>> {
    @Override
    public Optional<T> of(RawBlock block, long firstRow) {
      double[][] all = coded.code(block, firstRow);
      if (all[0].length == 0) {
        return Optional.empty();
      }
      double[][] measured =
          columns.stream().map(column -> column.values(all)).toArray(double[][]::new);
      return Optional.of(pass.of(measured, numbering.keptBefore(firstRow)));
    }

    @Override
    public Optional<T> merge(Optional<T> earlier, Optional<T> later) {
      return Aggregate.mergeAny(pass, earlier, later);
    }
  }

  private record Completing<T>(
      Schema schema, Optional<Completion> completion, Aggregate<Rows, T> pass)
      implements Aggregate<double[][], T> {
    @Override
    public T of(double[][] block, long firstRow) {
      double[][] whole =
          completion
              .map(by -> by.imputer().complete(block, firstRow, by.imputation(), by.steady()))
              .orElse(block);
      return pass.of(Rows.deriving(schema, whole), firstRow);
    }

    @Override
    public T merge(T earlier, T later) {
      return pass.merge(earlier, later);
    }
  }

  /** The rows in which a factor or a flag has one level. */
  MeasuredRows withOnly(int column, int level) {
    MeasuredColumn by = columns.get(column);
    CodedRows fewer = coded.within(new CodedRows.Only(by.coding(), by.codeOf(level)));
    return new MeasuredRows(raw, fewer, columns, raw.aggregate(new Census(fewer)).numbering());
  }
}
