package org.gramshare.plugins.spark;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.UNSUPPORTED_SOURCE;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gramshare.custodian.source.Sources;
import org.gramshare.shared.GramshareException;

/**
 * The files that a location names: itself, or those in it and its folders, in the order of their
 * names. As in Spark, a name that starts with '_' or '.' holds no rows.
 *
 * @param columnarFormat Spark's name for their format, if they are Parquet or ORC
 */
record Listing(String location, Path root, List<TableFile> files, Optional<String> columnarFormat) {
  private static final int MOST_NAMED = 8;

  /** These mark a table whose files also hold rows that were deleted or replaced. */
  private static final Pattern TABLE_LOG =
      Pattern.compile("_delta_log|\\.hoodie|.*\\.metadata\\.json");

  /**
   * Lists a file or a folder, on this machine or wherever Hadoop can reach.
   *
   * @throws GramshareException if there is none, or its files are not one plain table
   */
  static Listing of(String location, Configuration hadoop) {
    String name = Sources.describe(location);
    try {
      Path given =
          location.matches("[a-zA-Z][\\w+.-]+:/.*")
              ? new Path(location)
              : new Path(new File(location).toURI());
      FileSystem system = given.getFileSystem(hadoop);
      FileStatus root = system.getFileStatus(given);
      List<TableFile> files = new ArrayList<>();
      if (root.isDirectory()) {
        collect(name, system, root.getPath(), List.of(), files);
      } else {
        files.add(new TableFile(root.getPath(), root.getLen(), List.of()));
      }
      StrayFiles.refuse(name, system, files);
      if (files.isEmpty()) {
        throw MALFORMED_TABLE.error(name + " has no file of rows.").with("file", name);
      }
      return new Listing(name, root.getPath(), files, format(system, files.get(0).path()));
    } catch (FileNotFoundException e) {
      throw FILE_ACCESS
          .error(
              "Cannot read %s: there is no such file or folder. A table of the catalog is named as catalog:TABLE."
                  .formatted(name))
          .with("file", name);
    } catch (IOException | IllegalArgumentException e) {
      throw FILE_ACCESS
          .error("Cannot read %s: %s".formatted(name, Failures.firstLine(e)))
          .with("file", name);
    }
  }

  private static void collect(
      String location, FileSystem system, Path folder, List<String> within, List<TableFile> files)
      throws IOException {
    FileStatus[] children = system.listStatus(folder);
    Arrays.sort(children, Comparator.comparing(child -> child.getPath().getName()));
    for (FileStatus child : children) {
      String name = child.getPath().getName();
      if (TABLE_LOG.matcher(name).matches()) {
        throw UNSUPPORTED_SOURCE.error(
            "%s has '%s', so it is a Delta, Hudi or Iceberg table, whose files also hold deleted rows. Name it as catalog:TABLE."
                .formatted(location, name));
      }
      if (name.startsWith(".") || (name.startsWith("_") && !name.contains("="))) {
        continue;
      }
      if (child.isDirectory()) {
        List<String> deeper = Stream.concat(within.stream(), Stream.of(name)).toList();
        collect(location, system, child.getPath(), deeper, files);
      } else {
        files.add(new TableFile(child.getPath(), child.getLen(), within));
      }
    }
  }

  private static Optional<String> format(FileSystem system, Path file) throws IOException {
    try (InputStream in = system.open(file)) {
      String start = new String(in.readNBytes(5), StandardCharsets.ISO_8859_1);
      if (file.getName().endsWith(".parquet") || start.equals("PAR1\25")) {
        return Optional.of("parquet");
      }
      return Optional.of("orc").filter(unused -> file.getName().endsWith(".orc"));
    }
  }

  boolean isMounted() {
    return "file".equals(root.toUri().getScheme());
  }

  boolean isOneFile() {
    return files.size() == 1;
  }

  /** Which files were found, so that the steward can miss one, or see one too many. */
  List<String> remarks() {
    if (isOneFile()) {
      return List.of();
    }
    return List.of(
        "The table is %,d files: %s%s."
            .formatted(
                files.size(),
                files.stream().limit(MOST_NAMED).map(TableFile::name).collect(joining(", ")),
                files.size() > MOST_NAMED ? " and more" : ""));
  }

  /** A path for Spark, which reads some characters as a pattern. */
  static String literal(Path path) {
    return path.toString().replaceAll("[*?\\[\\]{}\\\\]", "\\\\$0");
  }

  /**
   * The files as paths that the node's own readers can open.
   *
   * @throws GramshareException if they are not in a mounted file system
   */
  List<String> local() {
    if (!isMounted()) {
      throw UNSUPPORTED_SOURCE.error(
          "%s is neither Parquet nor ORC, and other formats are read only from a mounted folder. Define it as a table, and name catalog:TABLE."
              .formatted(location));
    }
    return files.stream().map(file -> new File(file.path().toUri()).getPath()).toList();
  }
}
