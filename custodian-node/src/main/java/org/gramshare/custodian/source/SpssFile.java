package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.gramshare.custodian.source.BinaryInput.require;
import static org.gramshare.custodian.source.SpssVariable.SLOT;
import static org.gramshare.shared.Reason.DAMAGED_TABLE;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.custodian.spi.TableSource;
import org.jspecify.annotations.Nullable;

/** An SPSS system file, {@code .sav} or {@code .zsav}, as the PSPP Developers Guide lays it out. */
final class SpssFile implements LabelledFile {
  private static final int VARIABLE = 2;
  private static final int VALUE_LABELS = 3;
  private static final int LABELLED_VARIABLES = 4;
  private static final int DOCUMENT = 6;
  private static final int EXTENSION = 7;
  private static final int END_OF_DICTIONARY = 999;

  private static final int MACHINE = 3;
  private static final int LONG_NAMES = 13;
  private static final int VERY_LONG_TEXTS = 14;
  private static final int ENCODING = 20;
  private static final int LONG_TEXT_LABELS = 21;
  private static final int LONG_TEXT_MISSING = 22;

  private static final Pattern PAIR = Pattern.compile("([^\t=\\x00]{1,64})=([^\t\\x00]+)");

  private final Path file;
  private final BinaryInput input;
  private final int compression;
  private final int rowCount;
  private final double bias;

  /** One for each slot of a row. */
  private final List<SpssVariable> records = new ArrayList<>();

  private final Map<Integer, List<ByteBuffer>> extensions = new HashMap<>();
  private final List<SpssVariable> stored = new ArrayList<>();
  private final List<Variable> variables = new ArrayList<>();
  private final StoredText text;

  SpssFile(Path file, BinaryInput input, @Nullable String encoding, TableSource.Cells cells)
      throws IOException {
    this.file = file;
    this.input = input;
    input.pass(64); // The signature, and the program that wrote it.
    // The next number is 2 or 3, which shows the byte order.
    input.order(input.text(4).charAt(0) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    input.pass(4); // The slots in a row, which some programs get wrong.
    compression = input.int32();
    int weight = input.int32();
    rowCount = input.int32();
    bias = input.float64();
    require(
        compression >= 0 && compression <= 2 && Math.abs(bias) < 256 && bias == Math.rint(bias));
    input.pass(9 + 8 + 64 + 3); // When it was saved, and its label.
    readRecords();
    joinTexts();
    readLongNames();
    readLongTextLabels();
    readLongTextMissing();
    text = StoredText.of(encoding, namedEncoding(), cells::remark);
    Expansion expansion = new Expansion(file); // Many variables can share many labels.
    for (SpssVariable variable : stored) {
      variable.valueLabels.values().forEach(label -> expansion.add(SLOT + label.length()));
      variables.add(variable.decoded(text));
    }
    if (weight > 0) {
      cells.remark(
          "SPSS weights these rows by '%s'. Gramshare does not: each row counts once."
              .formatted(text.decode(records.get(weight - 1).name)));
    }
    if (rowCount <= 0) {
      cells.remark(
          "The file does not count its rows, so a cut may go unnoticed. Check their number.");
    }
  }

  static boolean beginsWith(String start) {
    return start.startsWith("$FL2") || start.startsWith("$FL3");
  }

  private void readRecords() throws IOException {
    for (int type = input.int32(); type != END_OF_DICTIONARY; type = input.int32()) {
      switch (type) {
        case VARIABLE -> records.add(new SpssVariable(input, records.size()));
        case VALUE_LABELS -> readValueLabels();
        case DOCUMENT -> input.pass(80L * input.int32());
        case EXTENSION ->
            extensions
                .computeIfAbsent(input.int32(), subtype -> new ArrayList<>())
                .add(input.block(input.unsigned(4) * input.unsigned(4)));
        default -> throw new EOFException();
      }
    }
    input.pass(4);
    require(!records.isEmpty());
  }

  private void readValueLabels() throws IOException {
    List<ByteBuffer> codes = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    for (long left = input.unsigned(4); left > 0; left--) {
      codes.add(input.block(SLOT));
      long length = input.unsigned(1);
      labels.add(input.text(length));
      input.pass(-(length + 1) & (SLOT - 1));
    }
    require(input.int32() == LABELLED_VARIABLES);
    Map<Object, String> set = new HashMap<>();
    for (long left = input.unsigned(4); left > 0; left--) {
      SpssVariable variable = records.get(input.int32() - 1);
      if (set.isEmpty()) {
        for (int i = 0; i < codes.size(); i++) {
          set.put(variable.code(codes.get(i)), labels.get(i));
        }
      }
      variable.valueLabels = set;
    }
  }

  private List<ByteBuffer> extension(int subtype) {
    return extensions.getOrDefault(subtype, List.of());
  }

  /** An extension that reads {@code SHORT=value}, with tabs between. */
  private Map<String, String> pairs(int subtype) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (ByteBuffer record : extension(subtype)) {
      Matcher pair = PAIR.matcher(BinaryInput.text(record));
      while (pair.find()) {
        pairs.put(SpssVariable.unpadded(pair.group(1)), pair.group(2));
      }
    }
    return pairs;
  }

  /** Text goes on in further records, and beyond 255 bytes in further variables. */
  private void joinTexts() throws EOFException {
    Map<String, String> widths = pairs(VERY_LONG_TEXTS);
    for (int slot = 0; slot < records.size(); ) {
      SpssVariable variable = records.get(slot);
      String stated =
          variable.width == SpssVariable.SEGMENT ? widths.remove(variable.shortName) : null;
      require(stated == null || stated.strip().matches("\\d{1,5}"));
      int width = stated == null ? variable.width : Integer.parseInt(stated.strip());
      require(width >= variable.width);
      for (int segments = stated == null ? 1 : (width + 251) / 252; segments > 0; segments--) {
        SpssVariable segment = records.get(slot++);
        require(segments == 1 ? segment.width >= 0 : segment.width == SpssVariable.SEGMENT);
        for (int more = segment.slots() - 1; more > 0; more--) {
          require(records.get(slot++).width == -1);
        }
      }
      variable.width = width;
      stored.add(variable);
    }
  }

  private void readLongNames() {
    Map<String, String> names = pairs(LONG_NAMES);
    stored.forEach(
        variable -> variable.name = names.getOrDefault(variable.shortName, variable.name));
  }

  private void readLongTextLabels() throws EOFException {
    for (ByteBuffer record : extension(LONG_TEXT_LABELS)) {
      while (record.hasRemaining()) {
        SpssVariable variable = named(counted(record));
        record.getInt(); // Its width.
        variable.valueLabels = new HashMap<>();
        for (int left = record.getInt(); left > 0; left--) {
          variable.valueLabels.put(counted(record), counted(record));
        }
      }
    }
  }

  /** SPSS gives the codes' length once, and PSPP before each. */
  private void readLongTextMissing() throws EOFException {
    for (ByteBuffer record : extension(LONG_TEXT_MISSING)) {
      while (record.hasRemaining()) {
        SpssVariable variable = named(counted(record));
        int count = record.get();
        int length = record.getInt();
        for (int i = 0; i < count; i++) {
          if (i > 0 && record.remaining() > length && record.getInt(record.position()) == length) {
            record.getInt();
          }
          variable.missing.add(take(record, length));
        }
      }
    }
  }

  private static String counted(ByteBuffer record) throws EOFException {
    return take(record, record.getInt());
  }

  private static String take(ByteBuffer record, int length) throws EOFException {
    require(length >= 0 && length <= record.remaining());
    byte[] bytes = new byte[length];
    record.get(bytes);
    return SpssVariable.unpadded(new String(bytes, ISO_8859_1));
  }

  private SpssVariable named(String name) throws EOFException {
    return stored.stream()
        .filter(variable -> variable.name.equalsIgnoreCase(name))
        .findFirst()
        .or(() -> stored.stream().filter(variable -> variable.shortName.equals(name)).findFirst())
        .orElseThrow(EOFException::new);
  }

  /** Older files have only the number of a Windows code page. */
  private @Nullable String namedEncoding() {
    if (!extension(ENCODING).isEmpty()) {
      return BinaryInput.text(extension(ENCODING).get(0)).strip();
    }
    int page =
        extension(MACHINE).isEmpty() ? 0 : extension(MACHINE).get(0).getInt(7 * Integer.BYTES);
    if (page > 28_590 && page < 28_606) {
      return "ISO-8859-" + (page - 28_590);
    }
    return page == 65_001 ? "UTF-8" : "windows-" + page;
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public void rows(Visitor visitor) throws IOException {
    ByteBuffer slots = ByteBuffer.allocate(SLOT * records.size()).order(input.order());
    Row row = column -> stored.get(column).value(slots, text);
    long number = 0;
    try (SpssRows rows = new SpssRows(file, input.at(input.position()), compression, bias)) {
      while (rows.next(slots)) {
        visitor.visit(++number, row);
      }
    }
    if (rowCount > 0 && number != rowCount) {
      throw DAMAGED_TABLE
          .error(
              "%s is cut short or damaged: it has %,d rows, and its header counts %,d. Copy it again."
                  .formatted(file, number, rowCount))
          .with("file", file);
    }
  }
}
