package org.gramshare.custodian.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.Fidelity;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;

/** The second fidelity figure sees what the first cannot. */
class SmallerModelsTest {
  private static final String SPEC = "outcomes: {visits: poisson}\nrows: 300\ncolumns: ";

  private static List<String> table() {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("a,b,c,visits"));
    for (int i = 0; i < 6_000; i++) {
      double a = Math.min(5, random.nextExponential());
      double b = a + random.nextGaussian();
      lines.add(
          a
              + ","
              + b
              + ","
              + random.nextGaussian()
              + ","
              + Math.round(2 * random.nextDouble() * Math.exp(0.9 * a - 0.4 * b)));
    }
    return lines;
  }

  /** Each smaller model is declared on a table of its own, and so is solved by the other route. */
  @Test
  void itIsTheLargestDistanceOverEverySubset() {
    List<String> lines = table();
    Draft draft = Tables.draft(lines, SPEC + "[a, b, c, visits]");
    Rows sample = Tables.release(draft).sample();
    double worst = 0;
    for (String subset : List.of("a", "b", "c", "a, b", "a, c", "b, c")) {
      Dataset part = Tables.read(lines, SPEC + "[" + subset + ", visits]");
      Rows columns =
          Rows.of(
              part.schema(),
              Tables.names(part).stream()
                  .map(name -> sample.column(sample.schema().indexOf(name)))
                  .toArray(double[][]::new));
      for (DeclaredModel.Comparison term :
          DeclaredModel.of(Map.of("visits", "poisson"), part, Tables.rows(part))
              .get(0)
              .compare(columns)) {
        worst = Math.max(worst, term.distance());
      }
    }
    Fidelity fidelity = draft.fidelity().get(0);

    assertThat(fidelity.smaller().orElseThrow().models()).isEqualTo(6);
    assertThat(fidelity.largestOfSmaller().orElseThrow())
        .isCloseTo(worst, withinPercentage(3))
        .isGreaterThan(3 * fidelity.largest().orElseThrow());
    assertThat(draft.disclosure().outcomes().get(0).smallerFidelity().orElseThrow())
        .isCloseTo(worst, within(0.07));
  }
}
