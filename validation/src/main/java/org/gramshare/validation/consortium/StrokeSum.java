package org.gramshare.validation.consortium;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Family;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Consortium;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Run;
import org.gramshare.validation.stroke.StrokeTrial;

/**
 * The stroke trial's 36 countries as a consortium, from their untouched lines, under the default
 * policy.
 */
public final class StrokeSum {
  private static final Pattern NOT_A_PERSON =
      Pattern.compile("different people, add the remedy (\\{.*?\\})");

  private StrokeSum() {}

  /**
   * One run.
   *
   * @param gramError the largest relative error in the means and the centred cross-products,
   *     against exact sums over the pooled rows
   * @param asked the members whose steward was first asked whether some column names the person
   */
  public record Result(
      Release release, List<StrokeTrial.Effect> effects, double gramError, List<String> asked) {}

  /** Whether the table and R are here. */
  public static boolean canRun() {
    return Files.exists(RealTable.STROKE.file())
        && Programs.run("Rscript", "--version").status() == 0;
  }

  /** Runs the study in an empty folder, beside R's glm with an intercept for each country. */
  public static Result run(Path folder) {
    StrokePatients patients = StrokePatients.read();
    List<String> countries = patients.write(patients.all(), folder);
    List<String> asked = Collections.synchronizedList(new ArrayList<>());
    Release release = release(folder, countries, asked::add);
    Fit fit = Glm.of(StrokeTrial.MAIN, Family.binomial()).fit(release);
    List<StrokeTrial.Effect> effects =
        StrokeTrial.inR(StrokeTrial.MAIN, countries, List.of()).entrySet().stream()
            .map(
                real ->
                    StrokeTrial.Effect.of(
                        real.getKey(),
                        fit.coefficient(real.getKey()).estimate(),
                        fit.coefficient(real.getKey()).standardError(),
                        real.getValue(),
                        countries))
            .toList();
    return new Result(
        release,
        effects,
        gramError(
            release.moments(),
            patients.all().stream()
                .map(StrokePatients.Patient::slots)
                .filter(slots -> !slots.isEmpty())
                .toList()),
        asked.stream().sorted().toList());
  }

  static Release release(Path folder, List<String> countries, Consumer<String> asked) {
    Consortium consortium =
        Consortium.convene(
            folder,
            StrokeTrial.study(StrokeTrial.model("main", StrokeTrial.MAIN, List.of())),
            countries);
    consortium.members().parallelStream()
        .forEach(
            member ->
                answering(
                    folder,
                    member,
                    asked,
                    spec -> consortium.contribute(member, "--fix", "--spec", spec)));
    answering(
        folder, consortium.lead(), asked, spec -> consortium.combine("--fix", "--spec", spec));
    return consortium.analyst().verify(consortium.handOver());
  }

  /**
   * Among 112 columns, some can look like a person's id by chance. The steward then adds the line
   * that the message gives.
   */
  private static void answering(
      Path folder, Hospital site, Consumer<String> asked, Function<Path, Run> command) {
    Path spec = folder.resolve(site.name() + ".yaml");
    Set<String> lines = new LinkedHashSet<>();
    while (true) {
      WholeFile.write(spec, "version: 1\nremedies: " + lines + "\n");
      Run run = command.apply(spec);
      Matcher question = NOT_A_PERSON.matcher(run.err());
      if (!question.find() || !lines.add(question.group(1))) {
        run.ok();
        return;
      }
      asked.accept(site.name());
    }
  }

  /** The cells are whole numbers, so these sums are exact in doubles. */
  private static double gramError(Moments released, List<List<Double>> rows) {
    double n = rows.size();
    double[] sums =
        IntStream.range(0, released.width())
            .mapToDouble(j -> rows.stream().mapToDouble(row -> row.get(j)).sum())
            .toArray();
    double worst = Math.abs((double) released.n() - n);
    for (int j = 0; j < sums.length; j++) {
      worst = Math.max(worst, Math.abs(released.mean(j) * n / sums[j] - 1));
      for (int k = 0; k <= j; k++) {
        int first = j;
        int second = k;
        double centred =
            (n * rows.stream().mapToDouble(row -> row.get(first) * row.get(second)).sum()
                    - sums[j] * sums[k])
                / n;
        worst = Math.max(worst, Math.abs(released.crossProduct(j, k) / centred - 1));
      }
    }
    return worst;
  }
}
