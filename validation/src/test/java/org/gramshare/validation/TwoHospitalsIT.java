package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.model.Family;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.NodeProcess;
import org.gramshare.validation.harness.Researcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main job on the real tables, over gRPC from two node processes. */
class TwoHospitalsIT {
  /**
   * R 4.2's glm on the pooled real rows, from validation/peers/glm.R: each estimate, then its
   * standard error.
   */
  private static final double[] R = {
    -6.23024,
    1.17424,
    -0.000628924,
    0.00136947,
    0.109141,
    0.0436873,
    0.00884417,
    0.00122172,
    -0.0054636,
    0.00613569,
    0.0994658,
    0.0263164,
    -0.00597463,
    0.00133601,
    0.0312868,
    0.00379713,
    0.00836552,
    0.00122169,
    0.00407665,
    0.0128504,
    0.000752067,
    0.000315975,
    -0.0445571,
    0.0109285,
    0.0114234,
    0.00200987,
    -0.000634874,
    0.000205551,
    -0.351372,
    0.0452298
  };

  @Test
  void isCloseToRsFitOnThePooledRows(@TempDir Path folder) {
    assumeTrue(Files.isDirectory(RealTable.folder()), "The real tables are absent");
    Researcher alice = Researcher.create(folder, "alice");
    Hospital a = Hospital.create(folder, "site-a");
    Hospital b = Hospital.create(folder, "site-b");
    try (NodeProcess nodeA = NodeProcess.start(a, "");
        NodeProcess nodeB = NodeProcess.start(b, "");
        Analyst analyst = Analyst.open(alice.home())) {
      Map.of(a, RealTable.SEPSIS_A, b, RealTable.SEPSIS_B)
          .forEach(
              (hospital, table) -> {
                hospital
                    .run(
                        "publish",
                        table.file(),
                        "--dataset",
                        "icu",
                        "--columns",
                        RealTable.SEPSIS,
                        "--outcome",
                        "sepsis",
                        "--id",
                        "stay_id")
                    .ok();
                hospital.grant(alice, "icu");
              });
      alice.trust(a, nodeA.port());
      alice.trust(b, nodeB.port());
      Fit fit =
          Glm.of("sepsis ~ .", Family.binomial())
              .fit(
                  analyst.fetch("site-a", "icu", Hospital.STUDY),
                  analyst.fetch("site-b", "icu", Hospital.STUDY));

      assertThat(fit.n()).isEqualTo(18_371 + 16_789);
      assertThat(fit.coefficients()).hasSize(R.length / 2);
      for (int j = 0; j < R.length / 2; j++) {
        Coefficient own = fit.coefficients().get(j);
        assertThat(own.estimate()).as(own.term()).isCloseTo(R[2 * j], within(0.6 * R[2 * j + 1]));
        assertThat(own.standardError() / R[2 * j + 1]).as(own.term()).isBetween(0.95, 1.10);
      }
      assertThat(
              nodeA
                  .log()
                  .lines()
                  .map(
                      line ->
                          JsonParser.parseString(line)
                              .getAsJsonObject()
                              .get("message")
                              .getAsString()))
          .containsExactly("Serving", "Fetch");
    }
  }
}
