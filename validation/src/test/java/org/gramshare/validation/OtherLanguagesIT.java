package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The R and Python examples. */
class OtherLanguagesIT {
  @TempDir Path folder;

  private void assertFits(String program, String script) {
    Ward ward = Ward.create(folder, 900);
    Path release = ward.hospital().handOver(ward.alice(), "icu");
    Function<String, Run> fit =
        formula -> {
          ProcessBuilder command =
              Programs.with(
                  "GRAMSHARE_HOME",
                  ward.alice().home(),
                  Programs.command(
                      program, Programs.inCheckout(script), formula, "binomial", release));
          return Programs.run(
              Programs.with(
                  "PATH",
                  Programs.inCheckout("bin") + File.pathSeparator + System.getenv("PATH"),
                  command));
        };
    double estimate =
        Glm.of("sepsis ~ lactate", Family.binomial())
            .fit(ward.alice().verify(release))
            .coefficient("lactate")
            .estimate();
    String row =
        fit.apply("sepsis ~ lactate")
            .ok()
            .out()
            .lines()
            .filter(line -> line.contains("lactate"))
            .findFirst()
            .orElseThrow();

    assertThat(Double.parseDouble(row.split(" +", -1)[2])).isCloseTo(estimate, within(1e-5));
    assertThat(fit.apply("sepsis ~ weight"))
        .matches(run -> run.status() != 0 && run.err().contains("no column 'weight'"));
  }

  @Test
  void rGetsADataFrame() {
    assumeTrue(Programs.run("Rscript", "--version").status() == 0, "R is not installed");
    assertFits("Rscript", "examples/fit.R");
  }

  @Test
  void pythonGetsADataFrame() {
    Optional<String> python = Programs.python("pandas");
    assumeTrue(python.isPresent(), "pandas is not installed");
    assertFits(python.get(), "examples/fit.py");
  }

  @Test
  void pythonFetchesAndChecksFromTheProtoFilesAlone() {
    Optional<String> python = Programs.python("grpc, grpc_tools, cryptography");
    assumeTrue(
        python.isPresent(), "Python's grpcio, grpcio-tools or cryptography is not installed");
    Ward ward = Ward.create(folder, 6_000);
    try (Ward.Serving node = ward.serve()) {
      Function<Path, Run> fetch =
          card ->
              Programs.run(
                  python.get(),
                  Programs.inCheckout("examples/fetch.py"),
                  ward.alice().home(),
                  card,
                  "127.0.0.1:" + node.server().port(),
                  "icu",
                  Hospital.STUDY,
                  ward.file());
      String printed = fetch.apply(ward.hospital().card()).ok().out();
      assertThat(printed).contains(ward.alice().verify(ward.file()).provenance().releaseId());

      JsonObject forged = NodeCard.read(ward.hospital().card()).toJson();
      forged.add(
          "signing_keys",
          NodeCard.read(Hospital.create(folder, "other").card()).toJson().get("signing_keys"));
      WholeFile.write(folder.resolve("forged.json"), JsonFile.format(forged));
      assertThat(fetch.apply(folder.resolve("forged.json")))
          .matches(run -> run.status() != 0 && run.err().contains("No key on the card signed"));
    }
  }
}
