package org.gramshare.validation.clinical;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Family;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Scratch;

/** Sepsis hospital A with every covariate imputed, beside mice and glm on the same file. */
public record ImputedSepsis(Fit fit, Peer mice) {
  /** {@code imputations} is R's number. Its own Monte Carlo error falls with that. */
  public static ImputedSepsis run(List<String> covariates, int imputations) {
    try (Scratch scratch = Scratch.create()) {
      Path spec = scratch.folder().resolve("spec.yaml");
      WholeFile.write(
          spec,
          covariates.stream()
              .map(name -> "  " + name + ": {missing: impute}\n")
              .collect(
                  joining(
                      "",
                      "version: 1\nid: stay_id\noutcomes: {sepsis: binomial}\ncolumns:\n",
                      "")));
      Hospital site = Hospital.create(scratch.folder(), "a");
      Researcher alice = Researcher.create(scratch.folder(), "alice");
      site.run("publish", RealTable.SEPSIS_A.file(), "--dataset", "d", "--spec", spec).ok();
      String formula = "sepsis ~ " + String.join(" + ", covariates);
      return new ImputedSepsis(
          Glm.of(formula, Family.binomial()).fit(alice.verify(site.handOver(alice, "d"))),
          Peer.run("mice.R", RealTable.SEPSIS_A.file(), imputations, formula).get(0));
    }
  }
}
