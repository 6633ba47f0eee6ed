package org.gramshare.custodian.consortium;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.ALTERED_CALL;
import static org.gramshare.shared.Reason.ALTERED_SHARE;
import static org.gramshare.shared.Reason.NEWER_FORMAT;
import static org.gramshare.shared.Reason.TOO_LARGE;
import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.protobuf.ByteString;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.file.FileErrors;

/**
 * The files that a consortium's stewards send each other: three letters, a version, and one
 * message.
 */
enum CallFormat {
  CALL("GSC", "a call", "convene", ALTERED_CALL, 16 << 20),
  REFUSAL("GSN", "a refusal", "refuse", ALTERED_CALL, 1 << 20),
  /** Room for the usual sample of the widest table. */
  SHARE("GSS", "a share", "contribute", ALTERED_SHARE, 256 << 20);

  private static final char VERSION = 1;

  private final String magic;
  private final String title;
  private final String command;
  private final Reason altered;
  private final int mostBytes;

  CallFormat(String magic, String title, String command, Reason altered, int mostBytes) {
    this.magic = magic;
    this.title = title;
    this.command = command;
    this.altered = altered;
    this.mostBytes = mostBytes;
  }

  ByteString bytes(MessageLite message) {
    return ByteString.copyFromUtf8(magic + VERSION).concat(message.toByteString());
  }

  /** Only the bytes that {@link #bytes} would write are read, so none can change unnoticed. */
  <T extends Message> T read(Path file, Parser<T> parser) {
    try (InputStream in = Files.newInputStream(file)) {
      checkStart(new String(in.readNBytes(magic.length() + 1), ISO_8859_1), file);
      ByteString body = UnsafeByteOperations.unsafeWrap(in.readNBytes(mostBytes + 1));
      if (body.size() > mostBytes) {
        throw TOO_LARGE
            .error("%s is over the limit of %,d bytes for %s.".formatted(file, mostBytes, title))
            .with("file", file);
      }
      T message = DiscardUnknownFieldsParser.wrap(parser).parseFrom(body);
      if (!message.toByteString().equals(body)) {
        throw altered(file);
      }
      return message;
    } catch (InvalidProtocolBufferException e) {
      throw altered(file).because(e);
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  private void checkStart(String start, Path file) {
    if (!start.startsWith(magic)) {
      String actual =
          Arrays.stream(values())
              .filter(other -> start.startsWith(other.magic))
              .map(other -> ", but " + other.title)
              .collect(joining());
      throw WRONG_FILE
          .error(
              "%s is not %s%s. 'gramshare-node %s' makes one."
                  .formatted(file, title, actual, command))
          .with("file", file);
    }
    if (!start.equals(magic + VERSION)) {
      throw NEWER_FORMAT
          .error(file + " is damaged, or is from a newer Gramshare. Upgrade, or ask for it again.")
          .with("file", file);
    }
  }

  GramshareException altered(Path file) {
    return altered
        .error(
            file + " was altered or damaged after it was signed. Do not use it: ask for it again.")
        .with("file", file);
  }
}
