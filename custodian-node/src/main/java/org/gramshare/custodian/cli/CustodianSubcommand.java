package org.gramshare.custodian.cli;

import java.util.List;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.Warning;

/** A subcommand that works on an open node. */
abstract class CustodianSubcommand extends NodeSubcommand {
  abstract void run(Custodian custodian);

  /** What to tell the steward about the home, once the command has run. */
  List<Warning> warnings(Custodian custodian) {
    return custodian.warnings();
  }

  @Override
  public final void run() {
    try (Custodian custodian = Custodian.open(home)) {
      try {
        run(custodian);
      } finally {
        warnings(custodian).forEach(this::warn);
      }
    }
  }
}
