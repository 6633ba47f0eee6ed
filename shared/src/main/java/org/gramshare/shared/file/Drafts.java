package org.gramshare.shared.file;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** The unfinished files and folders of this process, which are removed if it is asked to end. */
final class Drafts {
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(Drafts::discard)));
    } catch (IllegalStateException ending) {
      // A file that is written by another hook is finished before the process ends.
    }
  }

  private Drafts() {}

  /** A new, hidden name beside the target. */
  static Path beside(Path target) {
    long tag = ThreadLocalRandom.current().nextLong();
    Path draft =
        target.toAbsolutePath().resolveSibling(".gramshare-" + Long.toHexString(tag) + ".part");
    OPEN.add(draft);
    return draft;
  }

  /** Removes whatever is left of one. */
  static void discard(Path draft) {
    delete(draft.toFile());
    OPEN.remove(draft);
  }

  private static void delete(File file) {
    File[] entries = file.listFiles();
    if (entries != null) {
      Arrays.stream(entries).forEach(Drafts::delete);
    }
    file.delete();
  }
}
