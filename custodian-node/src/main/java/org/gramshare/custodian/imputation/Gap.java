package org.gramshare.custodian.imputation;

import static org.gramshare.shared.Reason.SPEC_INCOMPLETE;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.gramshare.custodian.smoothing.Smoothing;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Schema;

/**
 * A column that some people lack, in the training rows.
 *
 * @param column its index
 * @param known the rows that have it
 * @param values theirs
 * @param smoothing empty for a factor or a flag
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Gap(int column, int[] known, double[] values, Optional<Smoothing> smoothing) {
  /** Beyond one for each predictor, so many leave some idea of the spread about the fit. */
  private static final int SPARE_ROWS = 20;

  /**
   * @throws GramshareException if too few have it
   */
  static Gap of(Schema schema, int column, double[] cells) {
    Column own = schema.column(column);
    int[] known = IntStream.range(0, cells.length).filter(i -> !Double.isNaN(cells[i])).toArray();
    if (known.length < schema.width() + SPARE_ROWS) {
      throw SPEC_INCOMPLETE
          .error(
              "Only %,d rows have '%s', and imputing it from the other columns takes %,d. Give it 'release: false'."
                  .formatted(known.length, own.name(), schema.width() + SPARE_ROWS))
          .with("column", own.name());
    }
    double[] values = Arrays.stream(known).mapToDouble(i -> cells[i]).toArray();
    return new Gap(
        column,
        known,
        values,
        Predictors.levels(own) > 0
            ? Optional.empty()
            : Optional.of(new Smoothing(own, cells, known)));
  }

  /** Anyone's value, to start from. */
  double anyValue(RandomGenerator random) {
    return values[random.nextInt(values.length)];
  }

  /** Its model, given every training row's predictors as they stand. */
  Conditional fit(Predictors predictors, List<double[]> people, RandomGenerator random) {
    double[][] others =
        predictors.without(column, Arrays.stream(known).mapToObj(people::get).toList());
    return smoothing
        .<Conditional>map(own -> MeanMatching.of(others, values, own, random))
        .orElseGet(() -> LevelOdds.of(others, values, random));
  }
}
