package org.gramshare.validation.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** The seeds reach the end of the code under test, and what Jazzer found stays mended. */
class FuzzersTest {
  @Test
  void theSeedsAreAccepted() throws IOException {
    byte[] file = Files.readAllBytes(Seeds.STORED.resolve("icu.gsr"));

    assertThat(ReleaseFuzzer.read(file, false)).isEmpty();
    assertThat(ReleaseFuzzer.read(file, true)).isEmpty();
    assertThat(Seeds.FORMULAS)
        .allSatisfy(formula -> assertThat(FormulaFuzzer.read(formula)).isEmpty());
  }
}
