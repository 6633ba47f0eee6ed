package org.gramshare.validation.benchmark;

import static org.gramshare.shared.GramshareException.badInput;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;

/** Sets up the same task for Gramshare and for a peer. */
record Races(Path folder) {
  private static final String SEPSIS_FORMULA = "sepsis ~ " + RealTable.SEPSIS.replace(",", " + ");

  private static final String KERNEL_VARIABLE = "OPENBLAS_CORETYPE";

  /** OpenBLAS takes a processor that it does not know for an old one. */
  private static final List<String> KERNELS = List.of("Haswell", "SkylakeX");

  /** Either side may prepare a fresh home, which is not timed. */
  record Race(
      String task, Supplier<ProcessBuilder> ours, String peer, Supplier<ProcessBuilder> theirs) {
    Race(String task, Supplier<ProcessBuilder> ours, String peer, ProcessBuilder theirs) {
      this(task, ours, peer, () -> theirs);
    }
  }

  List<Race> bootstrap() {
    Hospital hospital = Hospital.create(folder, "site");
    Researcher researcher = Researcher.create(folder, "analyst");
    hospital
        .run(
            "publish",
            WideTable.write(folder.resolve("table.csv"), 50_000, 30),
            "--dataset",
            "d",
            "--outcome",
            "y",
            "--rows",
            50_000)
        .ok();
    Path release = hospital.handOver(researcher, "d");
    researcher.run("export", release, "--dir", folder.resolve("plain")).ok();
    String python =
        Programs.python("numpy, pandas")
            .orElseThrow(() -> badInput("Install Python's numpy and pandas."));

    ProcessBuilder numpy =
        onBestKernel(() -> peer(python, "algorithm1.py", folder.resolve("plain")));
    return List.of(
        new Race(
            "`fit`, m = 50,000, p = 30, 1,000 draws",
            () -> researcher.command("fit", release, "--formula", "y ~ .", "--family", "binomial"),
            "Algorithm 1 in numpy, on OpenBLAS's %s kernel"
                .formatted(numpy.environment().getOrDefault(KERNEL_VARIABLE, "own")),
            numpy),
        new Race(
            "the same, as a second fit from R",
            () -> secondFit(researcher, "y ~ .", "bootstrap", List.of(release)),
            "the same",
            numpy));
  }

  /** The quickest in one run each. A kernel that the processor lacks fails, and is passed over. */
  private static ProcessBuilder onBestKernel(Supplier<ProcessBuilder> command) {
    ProcessBuilder best = command.get();
    double least = Timings.seconds(best);
    for (String kernel : KERNELS) {
      ProcessBuilder other = Programs.with(KERNEL_VARIABLE, kernel, command.get());
      long start = System.nanoTime();
      boolean ran = Programs.run(other).status() == 0;
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      if (ran && seconds < least) {
        best = other;
        least = seconds;
      }
    }
    return best;
  }

  private static ProcessBuilder secondFit(
      Researcher researcher, String formula, String variance, List<Path> releases) {
    return Programs.with(
        "GRAMSHARE_HOME",
        researcher.home(),
        peer(
            "Rscript",
            "second-fit.R",
            Stream.concat(Stream.of(formula, variance), releases.stream()).toArray()));
  }

  List<Race> analytic() {
    Researcher researcher = Researcher.create(folder, "analyst");
    List<Path> releases =
        Stream.of(RealTable.SEPSIS_A, RealTable.SEPSIS_B)
            .map(
                table -> {
                  Hospital hospital = Hospital.create(folder, table.name());
                  hospital.run(publishing(table)).ok();
                  return hospital.handOver(researcher, "d");
                })
            .toList();
    return List.of(
        new Race(
            "`fit --variance analytic`, two hospitals",
            () ->
                researcher.command(
                    "fit",
                    releases,
                    "--formula",
                    SEPSIS_FORMULA,
                    "--family",
                    "binomial",
                    "--variance",
                    "analytic"),
            "`read.csv` and `glm`",
            peer(
                "Rscript",
                "glm.R",
                SEPSIS_FORMULA,
                RealTable.SEPSIS_A.file(),
                RealTable.SEPSIS_B.file())),
        new Race(
            "the same, as a second fit from R",
            () -> secondFit(researcher, SEPSIS_FORMULA, "analytic", releases),
            "a second `glm`, on rows in memory",
            peer(
                "Rscript",
                "second-fit.R",
                SEPSIS_FORMULA,
                "glm",
                RealTable.SEPSIS_A.file(),
                RealTable.SEPSIS_B.file())));
  }

  Race publish() {
    AtomicInteger homes = new AtomicInteger();
    return new Race(
        "`publish`, sepsis hospital A",
        () ->
            Hospital.create(folder, "site" + homes.incrementAndGet())
                .command(publishing(RealTable.SEPSIS_A)),
        "`rpart` synthesis alone",
        peer(
            "Rscript",
            "synthesis.R",
            RealTable.SEPSIS_A.file(),
            RealTable.SEPSIS + ",sepsis",
            folder.resolve("sample.csv")));
  }

  /** Beside the launcher of an earlier release. */
  List<Race> publishBeside(Path released) {
    Map<String, List<Object>> tasks = new LinkedHashMap<>();
    tasks.put("sepsis hospital A", publishing(RealTable.SEPSIS_A));
    for (int columns : List.of(120, 200)) {
      Path table = WideTable.write(folder.resolve(columns + ".csv"), 20_000, columns);
      tasks.put(
          "20,000 × " + columns, List.of("publish", table, "--dataset", "d", "--outcome", "y"));
    }
    AtomicInteger homes = new AtomicInteger();
    return tasks.entrySet().stream()
        .map(
            task ->
                new Race(
                    "`publish`, " + task.getKey(),
                    () ->
                        Hospital.create(folder, "site" + homes.incrementAndGet())
                            .policy(WideTable.POLICY)
                            .command(task.getValue()),
                    "version 0.1",
                    () -> {
                      Path home = folder.resolve("site" + homes.incrementAndGet());
                      Programs.run(released, "init", "--name", "site", "--home", home).ok();
                      return Programs.command(released, task.getValue(), "--home", home);
                    }))
        .toList();
  }

  /** Left alone, data.table uses half of the cores. */
  Race read(int percentOfCores) {
    Path table = WideTable.write(folder.resolve("table.csv"), 1_000_000, 30);
    return new Race(
        "read and Gram matrix, 1,000,000 × 30",
        () ->
            Programs.command(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Reading.class.getName(),
                table),
        "`fread` on " + percentOfCores + "% of the cores, and `crossprod`",
        Programs.with(
            "R_DATATABLE_NUM_PROCS_PERCENT",
            percentOfCores,
            peer("Rscript", "crossprod.R", table)));
  }

  private static List<Object> publishing(RealTable table) {
    return List.of(
        "publish",
        table.file(),
        "--dataset",
        "d",
        "--columns",
        RealTable.SEPSIS,
        "--outcome",
        "sepsis");
  }

  /** OpenBLAS is left to choose its own kernels. */
  private static ProcessBuilder peer(String program, String script, Object... arguments) {
    ProcessBuilder command =
        Programs.command(
            program, Programs.inCheckout("validation/peers/" + script), List.of(arguments));
    command.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
    return command;
  }

  /** The first step of publishing, alone in a JVM. */
  static final class Reading {
    private Reading() {}

    public static void main(String[] args) {
      try (Dataset dataset = Dataset.read(args[0], new DatasetSpec(), rows -> {})) {
        System.out.println(dataset.moments().n());
      }
    }
  }
}
