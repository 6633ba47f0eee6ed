package org.gramshare.shared.file;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.gramshare.shared.GramshareException;

/** Mutual exclusion between threads and processes. The system frees a dead process's lock. */
public final class FileLocks {
  private static final Map<Path, Object> IN_PROCESS = new ConcurrentHashMap<>();

  private FileLocks() {}

  /**
   * Waits for the lock, then runs the work.
   *
   * @throws GramshareException if the lock file cannot be made or locked
   */
  public static <T> T holding(Path lockFile, Supplier<T> work) {
    synchronized (
        IN_PROCESS.computeIfAbsent(lockFile.toAbsolutePath().normalize(), unused -> new Object())) {
      try (FileChannel channel =
          FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        channel.lock();
        return work.get();
      } catch (IOException e) {
        throw FileErrors.cannot("lock", lockFile, e);
      }
    }
  }
}
