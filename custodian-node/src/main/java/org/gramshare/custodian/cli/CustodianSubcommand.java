package org.gramshare.custodian.cli;

import org.gramshare.custodian.node.Custodian;

/** A subcommand that works on an open node. */
abstract class CustodianSubcommand extends NodeSubcommand {
  abstract void run(Custodian custodian);

  @Override
  public final void run() {
    try (Custodian custodian = Custodian.open(home)) {
      run(custodian);
    }
  }
}
