package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.BAD_SAMPLE;
import static org.gramshare.shared.Reason.TOO_LARGE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.ReleaseLimits;

/**
 * A sample that was made elsewhere. It has the released names and units. The spec's caps, merges
 * and fills apply to it, and no row is dropped or added.
 */
final class GivenSample {
  private GivenSample() {}

  static Rows read(String location, DatasetSpec spec, Table real, List<Coding> ofRealRows) {
    Schema schema = real.schema();
    Set<String> wanted =
        ofRealRows.stream()
            .flatMap(coding -> Stream.of(coding.source(), coding.name()))
            .collect(Collectors.toSet());
    try (RawTable raw =
        TableRequest.read(
            location, spec, new Wanted.Named(wanted), TableRequest.Manner.AS_IT_IS, unused -> {})) {
      ReleaseLimits.excess(schema, raw.rows())
          .ifPresent(
              excess -> {
                throw TOO_LARGE.error(raw.source() + " is " + excess + ". Give a smaller one.");
              });
      // A filled number may come with its flag, or with blanks.
      List<Coding> codings =
          ofRealRows.stream()
              .<Coding>map(
                  coding ->
                      coding instanceof NumberCoding flag && flag.isFlag() && raw.has(flag.name())
                          ? NumberCoding.of(raw.column(flag.name()))
                          : coding)
              .toList();
      List<UnaryOperator<double[]>> coders = new ArrayList<>();
      for (int j = 0; j < codings.size(); j++) {
        coders.add(coder(raw, codings.get(j), schema.column(j)));
      }
      double[][] columns = new double[codings.size()][];
      for (int j = 0; j < columns.length; j++) {
        String source = codings.get(j).source();
        columns[j] = coders.get(j).apply(raw.cells(raw.column(source)));
        if (Arrays.stream(columns[j]).anyMatch(Double::isNaN)) {
          throw BAD_SAMPLE
              .error(
                  "Column '%s' of %s has missing values. A sample must be complete."
                      .formatted(source, raw.source()))
              .with("column", source);
        }
        if (codings.get(j) instanceof NumberCoding number && !number.isFlag()) {
          checkUnit(raw, number, real.moments(), schema.firstSlot(j));
        }
      }
      return Rows.deriving(schema, columns);
    }
  }

  /** A converted column may keep its name, and then only its values tell which unit it is in. */
  private static void checkUnit(RawTable raw, NumberCoding number, Moments real, int slot) {
    double mean = raw.column(number.source()).numbers().mean();
    double offAsItIs = Math.abs(mean - real.mean(slot));
    if (offAsItIs > Math.sqrt(real.covariance(slot, slot)) / 2
        && offAsItIs > 2 * Math.abs(number.conversion().apply(mean) - real.mean(slot))) {
      throw BAD_SAMPLE
          .error(
              "Column '%s' of %s seems to be in the source's unit. A sample must be in the released one, so convert it first."
                  .formatted(number.source(), raw.source()))
          .with("column", number.source());
    }
  }

  private static UnaryOperator<double[]> coder(RawTable raw, Coding coding, Column released) {
    RawColumn column = raw.column(coding.source());
    if (!(coding instanceof FactorCoding factor)) {
      if (column.ambiguity().isPresent()) {
        throw BAD_SAMPLE.error(column.ambiguity().get());
      }
      if (column.textCells() > 0) {
        throw BAD_SAMPLE.error(
            "Column '%s' of %s must hold numbers, but has %s."
                .formatted(column.name(), raw.source(), column.strays()));
      }
      return coding instanceof NumberCoding number && !number.isFlag()
          ? number::codeGiven
          : coding::code;
    }
    DoubleUnaryOperator level =
        cell -> {
          boolean missing = RawColumn.isMissing(cell);
          String label = missing ? Labels.MISSING : column.label(cell);
          int index = released.levels().indexOf(factor.releaseGiven(label));
          if (index < 0 && !missing) {
            throw BAD_SAMPLE
                .error(
                    "Column '%s' of %s has a level '%s' that the real rows do not. Its levels are: %s."
                        .formatted(
                            column.name(),
                            raw.source(),
                            label,
                            String.join(", ", released.levels())))
                .with("column", column.name());
          }
          return index < 0 ? Double.NaN : index;
        };
    return cells -> Arrays.stream(cells).map(level).toArray();
  }
}
