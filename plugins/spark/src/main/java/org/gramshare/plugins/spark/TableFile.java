package org.gramshare.plugins.spark;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * One of a table's files.
 *
 * @param folders those between the table's own folder and the file
 */
record TableFile(Path path, long length, List<String> folders) {
  /** Its path within the table's folder. */
  String name() {
    return Stream.concat(folders.stream(), Stream.of(path.getName()))
        .collect(Collectors.joining("/"));
  }

  /** The columns and values that folders such as {@code year=2024} give all its rows, in order. */
  Map<String, String> partition() {
    Map<String, String> values = new LinkedHashMap<>();
    for (String folder : folders) {
      int equals = folder.indexOf('=');
      if (equals >= 0) {
        values.put(folder.substring(0, equals), folder.substring(equals + 1));
      }
    }
    return values;
  }
}
