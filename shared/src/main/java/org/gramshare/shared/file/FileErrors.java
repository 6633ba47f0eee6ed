package org.gramshare.shared.file;

import static org.gramshare.shared.Reason.FILE_ACCESS;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.gramshare.shared.GramshareException;

/** Turns an I/O failure into a sentence. */
public final class FileErrors {
  private FileErrors() {}

  /** "Cannot read FILE: the reason." */
  public static GramshareException cannot(String verb, Path file, IOException cause) {
    return cannot(verb, file.toString(), cause);
  }

  /** The same, for something that may not be a path. */
  public static GramshareException cannot(String verb, String file, IOException cause) {
    return FILE_ACCESS
        .error("Cannot %s %s: %s.".formatted(verb, file, reason(cause)))
        .with("file", file)
        .because(cause);
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder. Check the path";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied. Check its owner and permissions";
    }
    if (cause instanceof FileAlreadyExistsException) {
      return "it already exists. Choose another path";
    }
    if (cause instanceof CharacterCodingException) {
      return "it is not UTF-8 text. Check that it is the right file";
    }
    if (cause instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return String.valueOf(cause.getMessage());
  }
}
