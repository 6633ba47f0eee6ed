package org.gramshare.custodian.engine;

import org.gramshare.custodian.spi.TableSource;

/** Some neighbouring rows of a table, on the machine that reads them. */
public interface Piece {
  /** Its file, or else its table, as messages may show it. */
  String name();

  /** Passes on the header and the rows, as a {@link TableSource} does. */
  void passTo(TableSource.Cells cells);
}
