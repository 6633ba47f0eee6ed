package org.gramshare.validation.demo;

import static org.gramshare.shared.GramshareException.badInput;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.cli.ModelOptions;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.verify.Release;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.Setting;
import org.gramshare.shared.text.TextTable;
import org.gramshare.validation.harness.RealRows;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sets three fits side by side, which only someone who holds the real rows can do. */
@Command(
    name = "compare",
    description =
        "Prints the fit on the real rows, the naive fit on the synthetic rows, and Gramshare's.")
public final class CompareCommand extends Subcommand {
  @Parameters(
      arity = "2..*",
      paramLabel = "F.gsr TABLE",
      description = "Each release, followed by the table that it was published from.")
  private List<Path> files;

  @Mixin private ModelOptions options;

  @Option(
      names = "--home",
      required = true,
      paramLabel = "DIR",
      description = "The analyst's home.")
  private Path home;

  @Option(
      names = "--specs",
      paramLabel = "DIR",
      description = "Where each node's spec is, as NODE.yaml, for releases under a plan.")
  private @Nullable Path specs;

  @Override
  public void run() {
    if (files.size() % 2 != 0) {
      throw badInput("Give each release followed by its table.");
    }
    List<Release> releases = new ArrayList<>();
    List<SiteData> tables = new ArrayList<>();
    try (Analyst analyst = Analyst.open(home)) {
      for (int i = 0; i < files.size(); i += 2) {
        Release release = analyst.verify(files.get(i));
        releases.add(release);
        tables.add(realRows(release, files.get(i + 1)));
      }
    }
    Glm model = options.model();
    print(
        model.fitSubsample(tables),
        model.estimator(Glm.Estimator.NAIVE).fit(releases),
        model.fit(releases));
  }

  private SiteData realRows(Release release, Path table) {
    DatasetSpec spec =
        release
            .plan()
            .map(use -> DatasetSpec.of(use.plan()))
            .orElseGet(
                () ->
                    new DatasetSpec()
                        .select(release.schema().columns().stream().map(Column::name).toList()));
    if (specs != null) {
      spec.read(Setting.read(specs.resolve(release.provenance().node() + ".yaml")));
    }
    try (Dataset dataset = Dataset.read(table.toString(), spec, rows -> {})) {
      return RealRows.of(release.provenance().node(), dataset);
    }
  }

  private void print(Fit real, Fit naive, Fit corrected) {
    TextTable table =
        new TextTable(
            "lrrrrrrrr",
            "",
            "Real rows",
            "(SE)",
            "Naive",
            "(SE)",
            "off by",
            "Gramshare",
            "(SE)",
            "off by");
    // The real rows have every level apart, and a release may not.
    Set<String> fitted =
        corrected.coefficients().stream().map(Coefficient::term).collect(Collectors.toSet());
    List<Coefficient> common =
        real.coefficients().stream().filter(truth -> fitted.contains(truth.term())).toList();
    for (Coefficient truth : common) {
      List<String> cells =
          new ArrayList<>(
              List.of(truth.term(), Numbers.significant(truth.estimate()), error(truth)));
      for (Fit fit : List.of(naive, corrected)) {
        Coefficient own = fit.coefficient(truth.term());
        cells.addAll(
            List.of(
                Numbers.significant(own.estimate()),
                error(own),
                Numbers.fixed(RealRows.distance(own, truth), 2)));
      }
      table.add(cells.toArray(String[]::new));
    }
    out().print(table);
    out()
        .printf(
            "%nLargest distance from the real fit, in its standard errors: naive %.2f, Gramshare %.2f.%n",
            RealRows.distance(naive, common), RealRows.distance(corrected, common));
    if (corrected.releases().stream()
        .anyMatch(
            release ->
                release
                    .plan()
                    .filter(
                        use ->
                            release.disclosure().specChanges().all().stream()
                                .anyMatch(use.plan().data()::isDeparture))
                    .isPresent())) {
      out()
          .println(
              "Some site had to change the plan's coding, and the real fit is without those changes.");
    }
    out()
        .println(
            "Balancing can bring the naive fit close too. Only Gramshare's intervals allow for the synthesis.");
  }

  private static String error(Coefficient coefficient) {
    return "(" + Numbers.significant(coefficient.standardError(), 3) + ")";
  }
}
