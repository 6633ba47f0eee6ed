package org.gramshare.validation.accuracy;

import java.nio.file.Path;
import java.util.List;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.model.Family;
import org.gramshare.validation.harness.Programs;

/**
 * A real public table, with the model that is declared for it. Its credits are in
 * docs/validation.md.
 */
public enum RealTable {
  SEPSIS_A("sepsis-hospital-a.csv", "sepsis", "binomial", "stay_id", RealTable.SEPSIS),
  SEPSIS_B("sepsis-hospital-b.csv", "sepsis", "binomial", "stay_id", RealTable.SEPSIS),
  STROKE(
      "stroke-trial.csv.gz",
      "ID14",
      "binomial",
      "",
      "AGE,SEX,RDELAY,RCONSC,RSLEEP,RATRIAL,RCT,RVISINF,RSBP,RDEF1,RDEF2,RDEF3,STYPE,RXASP,RXHEP,COUNTRY"),
  RAND(
      "rand-hie.csv.gz",
      "mdvis",
      "poisson",
      "zper",
      "logc,idp,lpi,fmde,physlm,disea,hlthg,hlthf,hlthp,xage,female,child,fchild,black,linc,lfam,educdec");

  /** The covariates of the two-hospital study. */
  public static final String SEPSIS =
      "age,male,hr,o2sat,temp,map,resp,bun,creatinine,glucose,hgb,wbc,platelets";

  private final String file;
  private final String outcome;
  private final String family;
  private final String id;
  private final String covariates;

  RealTable(String file, String outcome, String family, String id, String covariates) {
    this.file = file;
    this.outcome = outcome;
    this.family = family;
    this.id = id;
    this.covariates = covariates;
  }

  /** Where the tables are kept: beside the checkout, never in it. */
  public static Path folder() {
    return Programs.inCheckout("../shared/data");
  }

  /** The table's file. */
  public Path file() {
    return folder().resolve(file);
  }

  /** A steward's first spec, which ends ready for remedies. */
  public String spec() {
    return "version: 1\n%soutcomes: {%s: %s}\ncolumns: [%s,%s]\nremedies:\n"
        .formatted(id.isEmpty() ? "" : "id: " + id + "\n", outcome, family, covariates, outcome);
  }

  /** The outcome on some covariates. */
  Glm model(List<String> terms) {
    return Glm.of(outcome + " ~ " + String.join(" + ", terms), Family.named(family))
        .variance(Glm.Variance.ANALYTIC);
  }

  String outcome() {
    return outcome;
  }
}
