package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.NATIVE_LIBRARY;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.sqlite.SQLiteJDBCLoader;

/**
 * SQLite's native code, which its driver unpacks into the temporary folder and runs from there.
 * Hardened servers mount that folder noexec.
 */
final class NativeLibrary {
  private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

  private NativeLibrary() {}

  /** Loads it from the temporary folder, or else from the node's home or the user's. */
  static synchronized void load(Path nodeHome) {
    try {
      SQLiteJDBCLoader.initialize();
    } catch (Exception e) {
      String usual = System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"));
      List<String> others = List.of(nodeHome.toString(), System.getProperty("user.home"));
      if (others.stream().noneMatch(NativeLibrary::loadsFrom)) {
        throw NATIVE_LIBRARY
            .error(
                "SQLite's library cannot be run from %s, nor from a home folder. They may be read-only, full or mounted noexec. Name a folder that allows programs, as in JAVA_OPTS=-Djava.io.tmpdir=DIR."
                    .formatted(usual))
            .because(e);
      }
    }
  }

  /** A loaded library needs its file no more, so nothing is left in the folder. */
  private static boolean loadsFrom(String parent) {
    String before = System.getProperty(FOLDER_PROPERTY);
    try {
      File folder = Files.createTempDirectory(Path.of(parent), ".gramshare-sqlite").toFile();
      try {
        System.setProperty(FOLDER_PROPERTY, folder.getPath());
        return SQLiteJDBCLoader.initialize();
      } finally {
        Arrays.stream(Objects.requireNonNullElse(folder.listFiles(), new File[0]))
            .forEach(File::delete);
        folder.delete();
        System.getProperties().compute(FOLDER_PROPERTY, (name, ours) -> before);
      }
    } catch (Exception e) {
      return false;
    }
  }
}
