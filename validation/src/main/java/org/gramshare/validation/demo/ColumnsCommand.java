package org.gramshare.validation.demo;

import org.gramshare.analyst.formula.Formula;
import org.gramshare.shared.cli.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Turns a formula into a steward's {@code --columns}. */
@Command(
    name = "columns",
    description =
        "Prints the columns that a formula names, the outcome first, with commas between.")
public final class ColumnsCommand extends Subcommand {
  @Parameters(paramLabel = "FORMULA", description = "As in R.")
  private String formula;

  @Override
  public void run() {
    out().println(String.join(",", Formula.parse(formula).names()));
  }
}
