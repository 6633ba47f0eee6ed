package org.gramshare.plugins.spark;

import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FileSystem;
import org.gramshare.shared.GramshareException;

/** A backup or a copy in a table's folder would count its people twice. */
final class StrayFiles {
  /** Smaller files can be the same by chance, as those with only a header are. */
  private static final int SMALLEST_COPY = 4096;

  private StrayFiles() {}

  /**
   * Checks the files that a location holds.
   *
   * @throws GramshareException if their names end differently, or two in one partition have the
   *     same bytes
   */
  static void refuse(String location, FileSystem system, List<TableFile> files) throws IOException {
    Map<List<Object>, List<TableFile>> alike = new HashMap<>();
    for (TableFile file : files) {
      if (!ending(file).equals(ending(files.get(0)))) {
        throw stray(location, files.get(0), file, "whose names end differently");
      }
      List<TableFile> earlier =
          alike.computeIfAbsent(
              List.of(file.partition(), file.length()), unused -> new ArrayList<>());
      for (TableFile other : earlier) {
        try (InputStream one = system.open(other.path());
            InputStream two = system.open(file.path())) {
          if (IOUtils.contentEquals(one, two)) {
            throw stray(location, other, file, "which have the same contents");
          }
        }
      }
      if (file.length() >= SMALLEST_COPY) {
        earlier.add(file);
      }
    }
  }

  private static String ending(TableFile file) {
    String name = file.path().getName().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return name.contains(".") ? name.substring(name.lastIndexOf('.')) : "";
  }

  private static GramshareException stray(
      String location, TableFile one, TableFile other, String sign) {
    return MALFORMED_TABLE
        .error(
            "%s has '%s' and '%s', %s. Every file in it would be read as rows, so move out whatever is not part of the table."
                .formatted(location, one.name(), other.name(), sign))
        .with("file", location);
  }
}
