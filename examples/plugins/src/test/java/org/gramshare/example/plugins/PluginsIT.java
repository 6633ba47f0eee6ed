package org.gramshare.example.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar, dropped into a folder that the launcher is told of. */
class PluginsIT {
  @Test
  void allThreeWorkUnderThePolicyAndTheLog(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    Path table =
        Files.write(
            folder.resolve("table.jsonl"),
            IntStream.range(0, 500)
                .mapToObj(
                    i ->
                        "{\"age\": %s, \"ward\": \"%s\", \"hiv_status\": %d, \"died\": %s}"
                            .formatted(
                                30 + 50 * random.nextDouble(),
                                i == 0 ? "prison" : "general",
                                i % 5 / 4,
                                random.nextBoolean()))
                .toList());
    Hospital hospital = Hospital.create(folder, "site");
    Function<String, Run> publish =
        columns ->
            Programs.run(
                Programs.with(
                    "GRAMSHARE_PLUGINS",
                    Programs.inCheckout("examples/plugins/target"),
                    hospital.command(
                        "publish",
                        table,
                        "--dataset",
                        "icu",
                        "--generator",
                        "marginal",
                        "--outcome",
                        "died",
                        "--columns",
                        columns)));

    Run refused = publish.apply("age,ward,hiv_status");
    assertThat(refused.status()).isEqualTo(3);
    assertThat(refused.err()).contains("restricted-columns: 'hiv_status'", "min-level-count");
    publish.apply("age").ok();
    Researcher alice = Researcher.create(folder, "alice");
    assertThat(alice.verify(hospital.handOver(alice, "icu")).disclosure().generator())
        .isEqualTo("plugin marginal, balanced");
    assertThat(hospital.run("audit", "list", "--event", "refusal").ok().out())
        .contains("restricted-columns");
  }
}
