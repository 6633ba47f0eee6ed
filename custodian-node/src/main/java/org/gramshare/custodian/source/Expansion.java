package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.TOO_LARGE;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gramshare.custodian.spi.TableSource;

/**
 * How far a file may expand, which ordinary tables stay far below. The limit holds for its unpacked
 * bytes and again for its table, since a few bytes can also stand for many cells.
 */
final class Expansion {
  /** What a cell takes in memory, unless it is longer text. */
  static final int CELL_BYTES = Double.BYTES;

  /** Deflate can reach about 1,000 to 1, which only a file of repeats comes near. */
  private static final int MAX_RATIO = 200;

  /** A tiny file may have any ratio, and this much does no harm. */
  private static final long ALWAYS_ALLOWED = 32L << 20;

  private final Path file;
  private long left;

  Expansion(Path file) throws IOException {
    this.file = file;
    this.left = Math.max(ALWAYS_ALLOWED, MAX_RATIO * Files.size(file));
  }

  /** Counts bytes, and throws once they are too many. */
  void add(long bytes) {
    left -= Math.max(0, bytes);
    if (left < 0) {
      throw TOO_LARGE
          .error(
              "%s expands to over %d times its size, which is the limit. If it is genuine, save it as plain CSV."
                  .formatted(file, MAX_RATIO))
          .with("file", file);
    }
  }

  /** The same bytes, counted. */
  InputStream of(InputStream unpacked) {
    return new FilterInputStream(unpacked) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        add(count);
        return count;
      }
    };
  }

  /** The same cells, counted. */
  TableSource.Cells of(TableSource.Cells cells) {
    return new TableSource.Cells() {
      private long rowBytes;

      @Override
      public void header(List<String> names) {
        rowBytes = (long) CELL_BYTES * names.size();
        cells.header(names);
      }

      @Override
      public boolean keepsText(int column) {
        return cells.keepsText(column);
      }

      @Override
      public void label(int column, String label) {
        cells.label(column, label);
      }

      @Override
      public void identifies(int column, boolean person) {
        cells.identifies(column, person);
      }

      @Override
      public void text(int column, String value) {
        add(value.length() - (long) CELL_BYTES);
        cells.text(column, value);
      }

      @Override
      public void number(int column, double value) {
        cells.number(column, value);
      }

      @Override
      public void endRow(long number) {
        add(rowBytes);
        cells.endRow(number);
      }

      @Override
      public boolean forbidsGuesses() {
        return cells.forbidsGuesses();
      }

      @Override
      public void decimalMark(int column, char mark) {
        cells.decimalMark(column, mark);
      }

      @Override
      public void remark(String sentence) {
        cells.remark(sentence);
      }

      @Override
      public void ambiguous(int column, String sentence) {
        cells.ambiguous(column, sentence);
      }
    };
  }
}
