package org.gramshare.validation.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Markdown;
import org.gramshare.validation.harness.NodeProcess;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;

/**
 * How the cost of publishing, fetching and fitting grows with n, m and p, with a 1 GB heap on each
 * side.
 */
final class Growth {
  private static final String HEAP = "-Xmx1g";

  private record Size(int n, int m, int p) {}

  private static final List<Size> SIZES =
      List.of(
          new Size(20_000, 20_000, 30),
          new Size(20_000, 20_000, 100),
          new Size(20_000, 20_000, 200),
          new Size(500_000, 500_000, 30),
          new Size(1_000_000, 20_000, 30),
          new Size(10_000_000, 20_000, 30));

  private Growth() {}

  static Markdown measure(Path folder, Consumer<String> progress) {
    Markdown table =
        new Markdown(
            "n",
            "m",
            "p",
            "`publish` (s)",
            "`fetch` (s)",
            "`fit` (s)",
            "`fit --variance analytic` (s)");
    Researcher researcher = Researcher.create(folder, "analyst");
    Path release = folder.resolve("release.gsr");
    List<Object> fit = List.of("fit", release, "--formula", "y ~ .", "--family", "binomial");
    for (Size size : SIZES) {
      progress.accept(size.toString());
      Hospital hospital =
          Hospital.create(folder, "site" + SIZES.indexOf(size))
              .policy("max-sample-rows: 500000", WideTable.POLICY);
      Path csv = WideTable.write(folder.resolve("table.csv"), size.n(), size.p());
      String publishing =
          time(
              hospital.command(
                  "publish", csv, "--dataset", "d", "--outcome", "y", "--rows", size.m()));
      hospital.grant(researcher, "d");
      try (NodeProcess node = NodeProcess.startWarm(hospital, HEAP)) {
        researcher.trust(hospital, node.port());
        table.add(
            Numbers.count(size.n()),
            Numbers.count(size.m()),
            size.p(),
            publishing,
            time(
                researcher.command(
                    "fetch",
                    "--node",
                    hospital.name(),
                    "--dataset",
                    "d",
                    "--study",
                    Hospital.STUDY,
                    "--out",
                    release)),
            time(researcher.command(fit)),
            time(researcher.command(fit, "--variance", "analytic")));
      }
    }
    return table;
  }

  static String time(ProcessBuilder command) {
    return Numbers.fixed(Timings.seconds(Programs.with("JAVA_OPTS", HEAP, command)), 1);
  }
}
