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
import org.apache.hadoop.fs.FileStatus;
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
   * @throws GramshareException if their names end differently, or two in one folder are the same
   */
  static void refuse(String location, FileSystem system, List<FileStatus> files)
      throws IOException {
    Map<List<Object>, List<FileStatus>> alike = new HashMap<>();
    for (FileStatus file : files) {
      if (!ending(file).equals(ending(files.get(0)))) {
        throw stray(location, files.get(0), file, "whose names end differently");
      }
      List<FileStatus> earlier =
          alike.computeIfAbsent(
              List.of(file.getPath().getParent(), file.getLen()), unused -> new ArrayList<>());
      for (FileStatus other : earlier) {
        try (InputStream one = system.open(other.getPath());
            InputStream two = system.open(file.getPath())) {
          if (IOUtils.contentEquals(one, two)) {
            throw stray(location, other, file, "which are the same");
          }
        }
      }
      if (file.getLen() >= SMALLEST_COPY) {
        earlier.add(file);
      }
    }
  }

  private static String ending(FileStatus file) {
    String name = file.getPath().getName().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return name.contains(".") ? name.substring(name.lastIndexOf('.')) : "";
  }

  private static GramshareException stray(
      String location, FileStatus one, FileStatus other, String sign) {
    return MALFORMED_TABLE
        .error(
            "%s has '%s' and '%s', %s. Every file in it would be read as rows, so move out whatever is not part of the table."
                .formatted(location, one.getPath().getName(), other.getPath().getName(), sign))
        .with("file", location);
  }
}
