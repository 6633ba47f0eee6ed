package org.gramshare.custodian.engine;

import java.util.Optional;
import org.gramshare.custodian.spi.TableSource;

/** Some neighbouring rows of a table, on the machine that reads them. */
public interface Piece {
  /** The file whose rows it numbers from 1, if the table has several such. */
  Optional<String> file();

  /** Passes on the header and the rows, as a {@link TableSource} does. */
  void passTo(TableSource.Cells cells);
}
