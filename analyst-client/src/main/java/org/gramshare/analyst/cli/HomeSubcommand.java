package org.gramshare.analyst.cli;

import org.gramshare.analyst.Analyst;

/** A subcommand that works on an open home. */
abstract class HomeSubcommand extends AnalystSubcommand {
  abstract void run(Analyst analyst);

  @Override
  public final void run() {
    try (Analyst analyst = Analyst.open(home)) {
      run(analyst);
    }
  }
}
