package org.gramshare.validation.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gramshare.validation.harness.Programs;

/** Where the fuzzers start. */
public final class Seeds {
  static final Path STORED = Programs.inCheckout("testdata/stored/0.1");
  static final List<String> FORMULAS =
      List.of(
          "died ~ . - marker",
          "died ~ age * sex + offset(log(marker + 1)) + I((`age` - 60)/10)",
          "I(died * 2) ~ rcs(age) + I(marker^2) + (sex + age)^2",
          "sex ~ relevel(stage, ref = \"II\") + factor(died)",
          "died ~ fct_collapse(stage, late = c('II', \"III\")) + I(stage %in% c(\"I\")) + I(sex != \"male\")",
          "died ~ factor(stage, levels = c(\"III\", \"II\", \"I\")) + log1p(marker)",
          "stageIII - 0.5 * `age:sexmale`");

  private Seeds() {}

  /** Writes each fuzzer's corpus under a folder. */
  public static void main(String[] args) throws IOException {
    Files.write(
        Files.createDirectories(Path.of(args[0], "Release")).resolve("seed"),
        Files.readAllBytes(STORED.resolve("icu.gsr")));
    for (String formula : FORMULAS) {
      Files.writeString(
          Files.createDirectories(Path.of(args[0], "Formula"))
              .resolve("seed" + FORMULAS.indexOf(formula)),
          formula);
    }
  }
}
