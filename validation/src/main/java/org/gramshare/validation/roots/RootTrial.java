package org.gramshare.validation.roots;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.text.Csv;
import org.gramshare.validation.harness.Markdown;
import org.gramshare.validation.harness.Programs;

/** Fits simulated tables, and has validation/peers/roots.R judge every answer. */
public final class RootTrial {
  private final List<Verdict> verdicts;

  /**
   * R's verdict on one answer.
   *
   * @param path "analyst" or "solver"
   * @param truth "separated", "glm" where R's glm converges to the same equation's root, or "root"
   * @param distance in standard errors, from glm's estimates or else from the root
   */
  public record Verdict(
      int table,
      Family family,
      String path,
      String truth,
      boolean right,
      double distance,
      String message) {}

  private RootTrial(List<Verdict> verdicts) {
    this.verdicts = verdicts;
  }

  /** Whether R and its package lpSolve are installed. */
  public static boolean canRun() {
    return Programs.run("Rscript", "-e", "library(lpSolve)").status() == 0;
  }

  /** Runs, and leaves the tables and the answers in the folder. */
  public static RootTrial run(int tables, long seed, Path folder) {
    List<List<String>> answers = new ArrayList<>();
    answers.add(List.of("table", "family", "link", "canonical", "path", "coefficients", "terms"));
    List<Function<String[], Verdict>> pending = new ArrayList<>();
    for (int number = 0; number < tables; number++) {
      AwkwardTable table = AwkwardTable.draw(seed, number);
      WholeFile.write(folder.resolve(number + ".csv"), table.csv());
      for (String path : List.of("analyst", "solver")) {
        Answer answer = path.equals("analyst") ? Answer.ofAnalyst(table) : Answer.ofSolver(table);
        Family family = table.family();
        answers.add(
            List.of(
                String.valueOf(number),
                family.distribution().toString(),
                family.link().toString(),
                String.valueOf(family.isCanonical()),
                path,
                answer.coefficients().stream().map(String::valueOf).collect(joining(" ", "[", "]")),
                String.join(" ", answer.terms())));
        int at = number;
        pending.add(
            cells ->
                new Verdict(
                    at,
                    family,
                    path,
                    cells[0],
                    cells[1].equals("TRUE"),
                    Double.parseDouble(cells[2]),
                    answer.message()));
      }
    }
    WholeFile.write(folder.resolve("answers.csv"), Csv.text(answers));
    List<String> lines =
        Programs.run("Rscript", Programs.inCheckout("validation/peers/roots.R"), folder)
            .ok()
            .out()
            .lines()
            .toList();
    List<Verdict> verdicts = new ArrayList<>();
    for (int i = 0; i < pending.size(); i++) {
      verdicts.add(pending.get(i).apply(lines.get(i).split(",", -1)));
    }
    return new RootTrial(verdicts);
  }

  /** Two for each table. */
  public List<Verdict> verdicts() {
    return verdicts;
  }

  /** The answers that R rejects. */
  public List<Verdict> misses() {
    return verdicts.stream().filter(verdict -> !verdict.right()).toList();
  }

  /** For each family, the tables of each kind on which both answers are right. */
  public Markdown summary() {
    Markdown table =
        new Markdown(
            "family",
            "agrees with glm",
            "finds the root",
            "names separating terms",
            "largest distance, SE");
    for (Family family : AwkwardTable.FAMILIES) {
      add(table, family.toString(), verdict -> verdict.family().equals(family));
    }
    add(table, "all", verdict -> true);
    return table;
  }

  private void add(Markdown table, String name, Predicate<Verdict> chosen) {
    List<Verdict> these = verdicts.stream().filter(chosen).toList();
    table.add(
        name,
        share(these, "glm"),
        share(these, "root"),
        share(these, "separated"),
        "%.0e"
            .formatted(
                these.stream()
                    .mapToDouble(Verdict::distance)
                    .filter(Double::isFinite)
                    .max()
                    .orElse(0)));
  }

  private static String share(List<Verdict> verdicts, String truth) {
    List<Verdict> these =
        verdicts.stream().filter(verdict -> verdict.truth().equals(truth)).toList();
    long tables = these.stream().map(Verdict::table).distinct().count();
    long missed =
        these.stream().filter(verdict -> !verdict.right()).map(Verdict::table).distinct().count();
    return tables == 0 ? "" : (tables - missed) + " of " + tables;
  }
}
