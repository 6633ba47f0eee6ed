package org.gramshare.validation.demo;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.text.Csv;

/** A simulated intensive-care cohort. No real person is behind any row. */
public final class Cohort {
  /** The model that the outcome follows. */
  public static final String FORMULA = "sepsis ~ age + sex + unit + heart_rate + lactate";

  private static final List<String> UNITS = List.of("cardiac", "medical", "surgical");

  private Cohort() {}

  /** Writes one hospital as CSV. The hospital's number seeds it, and shifts its case mix. */
  public static Path write(Path file, int hospital, int rows) {
    WholeFile.write(file, Csv.text(records(hospital, rows)));
    return file;
  }

  /** The same people, as a hospital with names, codes and units of its own would export them. */
  static void writeInOwnTerms(Path file, int hospital, int rows) {
    List<List<String>> records = new ArrayList<>(records(hospital, rows));
    records.set(0, List.of("Age (months)", "Gender", "Unit", "HR", "Lactate", "Sepsis"));
    records
        .subList(1, records.size())
        .replaceAll(
            row ->
                List.of(
                    String.valueOf(12 * Integer.parseInt(row.get(0))),
                    row.get(1).equals("male") ? "M" : "F",
                    row.get(2).toUpperCase(Locale.ROOT),
                    row.get(3),
                    row.get(4),
                    row.get(5).equals("1") ? "Yes" : "No"));
    WholeFile.write(file, Csv.text(records));
  }

  private static List<List<String>> records(int hospital, int rows) {
    Random random = new Random(hospital);
    List<List<String>> records = new ArrayList<>();
    records.add(List.of("age", "sex", "unit", "heart_rate", "lactate", "sepsis"));
    for (int i = 0; i < rows; i++) {
      long age =
          Math.round(Math.max(18, Math.min(95, 58 + 3 * hospital + 15 * random.nextGaussian())));
      boolean male = random.nextDouble() < 0.55;
      int unit = random.nextInt(UNITS.size());
      double severity = random.nextGaussian();
      long heartRate = Math.round(86 + 9 * severity + 12 * random.nextGaussian());
      double lactate =
          Math.round(10 * Math.exp(0.45 + 0.3 * severity + 0.3 * random.nextGaussian())) / 10.0;
      double eta =
          -5.6
              + 0.2 * hospital
              + 0.015 * (double) age
              + (male ? 0.25 : 0)
              + 0.35 * (unit % 2)
              + 0.018 * (double) heartRate
              + 0.4 * lactate;
      records.add(
          List.of(
              String.valueOf(age),
              male ? "male" : "female",
              UNITS.get(unit),
              String.valueOf(heartRate),
              random.nextDouble() < 0.02 ? "" : String.valueOf(lactate),
              random.nextDouble() < Link.LOGIT.mean(eta) ? "1" : "0"));
    }
    return records;
  }
}
