package org.gramshare.shared.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.WOULD_OVERWRITE;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;

/** Writes beside the target and renames, so that a file or folder appears whole or not at all. */
public final class WholeFile {
  /** What a system or a file server puts on a volume that is otherwise empty. */
  private static final Set<String> VOLUME_ENTRIES =
      Set.of(
          "lost+found",
          ".snapshot",
          ".snapshots",
          ".zfs",
          ".DS_Store",
          ".fseventsd",
          ".Spotlight-V100",
          ".Trashes",
          "System Volume Information",
          "$RECYCLE.BIN");

  private WholeFile() {}

  /** Writes a file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Fills a new folder. */
  public interface FolderContent {
    void writeTo(Path folder) throws IOException;
  }

  /**
   * Writes or replaces a text file, in UTF-8.
   *
   * @throws GramshareException if it cannot be written; an older file is then as it was
   */
  public static void write(Path file, String text) {
    write(file, out -> out.write(text.getBytes(UTF_8)));
  }

  /**
   * Writes or replaces a file.
   *
   * @throws GramshareException if it cannot be written; an older file is then as it was
   */
  public static void write(Path file, Content content) {
    replace(file, content);
  }

  /**
   * Writes or replaces a text file that only its owner can read.
   *
   * @throws GramshareException if it cannot be written; an older file is then as it was
   */
  public static void writePrivate(Path file, String text) {
    replace(file, out -> out.write(text.getBytes(UTF_8)), permissions(file, "rw-------"));
  }

  /**
   * Makes a folder that does not exist yet, or is empty.
   *
   * @throws GramshareException if it holds something, or cannot be written
   */
  public static void writeFolder(Path folder, FolderContent content) {
    makeFolder(folder, content);
  }

  /**
   * As {@link #writeFolder}, for a folder that only its owner can enter.
   *
   * @throws GramshareException if it holds something, or cannot be written
   */
  public static void writePrivateFolder(Path folder, FolderContent content) {
    makeFolder(folder, content, permissions(folder, "rwx------"));
  }

  /**
   * Refuses a path that {@link #writeFolder} would refuse, before any slow work.
   *
   * @throws GramshareException if it exists, and is not an empty folder
   */
  public static void checkFreeFolder(Path folder) {
    if (!Files.exists(folder)) {
      return;
    }
    try (Stream<Path> entries = Files.list(folder)) {
      if (entries.anyMatch(entry -> !VOLUME_ENTRIES.contains(entry.getFileName().toString()))) {
        throw WOULD_OVERWRITE
            .error(folder + " is not empty. Choose a new folder.")
            .with("file", folder);
      }
    } catch (IOException e) {
      throw WOULD_OVERWRITE
          .error(folder + " exists and is not a usable folder. Choose a new one.")
          .with("file", folder)
          .because(e);
    }
  }

  /**
   * Refuses, before any slow work, an output that has no folder or that would replace one of the
   * inputs.
   *
   * @throws GramshareException in either case
   */
  public static void checkOutput(Path file, Collection<String> inputs) {
    if (!Files.isDirectory(file.toAbsolutePath().resolveSibling("."))) {
      throw FILE_ACCESS
          .error("Cannot write " + file + ": its folder does not exist. Check the path.")
          .with("file", file);
    }
    try {
      for (String input : inputs) {
        if (new File(input).exists()
            && Files.exists(file)
            && Files.isSameFile(file, Path.of(input))) {
          throw WOULD_OVERWRITE
              .error(file + " is an input of this command, and would be lost. Choose another name.")
              .with("file", file);
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannot("write", file, e);
    }
  }

  private static void replace(Path file, Content content, FileAttribute<?>... attributes) {
    if (Files.isDirectory(file)) {
      throw FILE_ACCESS
          .error("Cannot write " + file + ": it is a folder. Name a file.")
          .with("file", file);
    }
    Path draft = Drafts.beside(file);
    try {
      Set<StandardOpenOption> options =
          Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      try (FileChannel channel = FileChannel.open(draft, options, attributes)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
        channel.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw FileErrors.cannot("write", file, e);
    } finally {
      Drafts.discard(draft);
    }
  }

  private static void makeFolder(
      Path folder, FolderContent content, FileAttribute<?>... attributes) {
    checkFreeFolder(folder);
    // An empty folder may be a mount point or the working directory, so it is filled, not replaced.
    boolean exists = Files.exists(folder);
    Path draft = Drafts.beside(exists ? folder.resolve("content") : folder);
    try {
      Files.createDirectories(requireNonNull(draft.getParent()));
      Files.createDirectory(draft, attributes);
      content.writeTo(draft);
      if (exists) {
        moveEntries(draft, folder);
      } else {
        Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw FileErrors.cannot("write", folder, e);
    } finally {
      Drafts.discard(draft);
    }
  }

  private static void moveEntries(Path from, Path to) throws IOException {
    try (Stream<Path> entries = Files.list(from)) {
      for (Path entry : entries.toList()) {
        Files.move(entry, to.resolve(entry.getFileName()), StandardCopyOption.ATOMIC_MOVE);
      }
    }
  }

  private static FileAttribute<?>[] permissions(Path path, String permissions) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }
}
