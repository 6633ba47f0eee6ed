package org.gramshare.validation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.validation.harness.Consortium;
import org.gramshare.validation.harness.Hospital;

/** Simulated wards that are too small to publish alone, as a consortium. */
final class Wards {
  static final String FORMULA = "died ~ age + sex + stage + marker";

  private Wards() {}

  static String study(String formula) {
    return """
   version: 2
   study: ward
   data:
     columns:
       age: {bottom: 18, top: 105}
       sex: {levels: [F, M]}
       stage: {levels: [I, II, III, IV], ordered: true}
       marker: {bottom: 0.1, top: 6}
       died: {bottom: 0, top: 1}
   models:
     - {name: main, formula: '%s', family: binomial}
   """
        .formatted(formula);
  }

  /**
   * Sites a, b, c and so on, of these sizes. Only the second has anyone in stage IV: three people.
   */
  static Consortium convene(Path folder, int... sizes) {
    List<String> names =
        IntStream.range(0, sizes.length).mapToObj(k -> String.valueOf((char) ('a' + k))).toList();
    for (int k = 0; k < sizes.length; k++) {
      WholeFile.write(
          folder.resolve(names.get(k) + ".csv"), String.join("\n", lines(sizes[k], k)) + "\n");
    }
    return Consortium.convene(folder, study(FORMULA), names);
  }

  static List<String> lines(int rows, int site) {
    Random random = new Random(100 + site);
    List<String> lines = new ArrayList<>(List.of("age,sex,stage,marker,died"));
    for (int i = 0; i < rows; i++) {
      double age = 35 + 2 * site + 45 * random.nextDouble();
      double marker = Math.min(6, Math.exp(0.4 * random.nextGaussian()));
      int stage = site == 1 && i < 3 ? 3 : random.nextInt(3);
      lines.add(
          String.format(
              Locale.ROOT,
              "%.7f,%s,%s,%.9f,%d",
              age,
              random.nextBoolean() ? "F" : "M",
              List.of("I", "II", "III", "IV").get(stage),
              marker,
              random.nextDouble()
                      < Link.LOGIT.mean(-4.5 + 0.1 * site + 0.04 * age + 0.6 * marker + 0.3 * stage)
                  ? 1
                  : 0));
    }
    return lines;
  }

  /** A site's rows as age, sexM, stageII, stageIII or IV, marker and died. */
  static List<double[]> slots(Path table) {
    return JsonFile.text(table)
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            cells ->
                new double[] {
                  Double.parseDouble(cells[0]),
                  cells[1].equals("M") ? 1 : 0,
                  cells[2].equals("II") ? 1 : 0,
                  Set.of("III", "IV").contains(cells[2]) ? 1 : 0,
                  Double.parseDouble(cells[3]),
                  Double.parseDouble(cells[4])
                })
        .toList();
  }

  static List<String> events(Hospital site) {
    return site.run("audit", "list", "--format", "csv")
        .ok()
        .out()
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1)[2])
        .toList();
  }

  static Path spec(Consortium consortium, String remedy) {
    WholeFile.write(consortium.file("spec"), "version: 1\nremedies: [" + remedy + "]\n");
    return consortium.file("spec");
  }
}
