package org.gramshare.custodian.source;

import static org.gramshare.custodian.source.BinaryInput.require;
import static org.gramshare.shared.Reason.DAMAGED_TABLE;
import static org.gramshare.shared.Reason.UNSUPPORTED_SOURCE;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.gramshare.custodian.spi.TableSource;
import org.jspecify.annotations.Nullable;

/**
 * A Stata file, as Stata's {@code help dta} lays it out. Every format has the same parts in the
 * same order. From format 117 they stand between tags, and from 118 text is UTF-8 and has more
 * room.
 */
final class StataFile implements LabelledFile {
  private static final Pattern START =
      Pattern.compile("<stata_dta>|[\\x66-\\x73][\\x00-\\x02]\\x01");
  private static final Set<Integer> FORMATS = Set.of(110, 111, 113, 114, 115, 117, 118, 119);

  /** Enough bytes of a strL to show that it is over the limit of a cell. */
  private static final long MOST_TEXT_BYTES = 4L * (Sources.MAX_CELL_LENGTH + 1);

  private final Path file;
  private final BinaryInput input;
  private final int format;
  private final StoredText text;
  private final List<StataType> types = new ArrayList<>();
  private final List<Variable> variables = new ArrayList<>();

  /** Where the length of each strL is. */
  private final Map<Cell, Long> longTexts = new HashMap<>();

  private long rowCount;
  private long rowsStart;

  /** The cell in which a strL first appears. */
  private record Cell(long variable, long row) {
    /** Eight bytes refer to it, of which so many are the variable's. */
    static Cell at(ByteBuffer bytes, int offset, int split) {
      return new Cell(
          BinaryInput.unsigned(bytes, offset, split),
          BinaryInput.unsigned(bytes, offset + split, Long.BYTES - split));
    }
  }

  StataFile(Path file, BinaryInput input, @Nullable String encoding, TableSource.Cells cells)
      throws IOException {
    this.file = file;
    this.input = input;
    this.format = readFormat(file, input);
    this.text = StoredText.of(encoding, format >= 118 ? "UTF-8" : null, cells::remark);
    readDictionary(format >= 117 ? readTaggedHeader() : readHeader(), cells::remark);
  }

  static boolean beginsWith(String start) {
    return START.matcher(start).lookingAt();
  }

  private static int readFormat(Path file, BinaryInput input) throws IOException {
    String digits =
        input.takes("<stata_dta><header><release>") ? input.text(3) : String.valueOf(input.read());
    require(digits.matches("1\\d\\d"));
    int format = Integer.parseInt(digits);
    if (!FORMATS.contains(format)) {
      throw UNSUPPORTED_SOURCE
          .error(
              ("%s is a Stata file of format %d, and Gramshare reads formats 110 to 119. Save it again in"
                      + " Stata, without alias variables, or run 'export delimited using table.csv'.")
                  .formatted(file, format))
          .with("file", file);
    }
    return format;
  }

  /** Returns the number of variables. */
  private long readHeader() throws IOException {
    input.order(input.read() == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    input.pass(2);
    long count = input.unsigned(2);
    rowCount = input.unsigned(4);
    input.pass(81 + 18); // The table's label, and when it was saved.
    return count;
  }

  private long readTaggedHeader() throws IOException {
    tags("</release><byteorder>");
    boolean big = input.takes("MSF");
    require(big || input.takes("LSF"));
    input.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    tags("</byteorder><K>");
    long count = input.unsigned(indexBytes());
    tags("</K><N>");
    rowCount = input.unsigned(format >= 118 ? 8 : 4);
    tags("</N><label>");
    input.pass(input.unsigned(format >= 118 ? 2 : 1));
    tags("</label><timestamp>");
    input.pass(input.unsigned(1));
    tags("</timestamp></header><map>");
    input.pass(14 * Long.BYTES);
    tags("</map>");
    return count;
  }

  private void readDictionary(long count, Consumer<String> remarks) throws IOException {
    require(count > 0 && count <= Math.min(120_000, input.remaining())); // Stata's own limit.
    tags("<variable_types>");
    while (types.size() < count) {
      types.add(StataType.of(format, (int) input.unsigned(format >= 117 ? 2 : 1)));
    }
    tags("</variable_types>");
    List<String> names = readTexts("varnames", nameBytes());
    tags("<sortlist>");
    input.pass((count + 1) * indexBytes());
    tags("</sortlist>");
    List<String> formats = readTexts("formats", format >= 118 ? 57 : format >= 114 ? 49 : 12);
    List<String> setNames = readTexts("value_label_names", nameBytes());
    List<String> labels = readTexts("variable_labels", format >= 118 ? 321 : 81);
    passCharacteristics();
    passRows();
    findLongTexts();
    Map<String, Map<Object, String>> sets = readValueLabels();
    tags("</stata_dta>");
    for (int j = 0; j < count; j++) {
      if (!setNames.get(j).isEmpty() && !sets.containsKey(setNames.get(j))) {
        remarks.accept(
            "'%s' keeps its codes, because the file lacks its value labels, '%s'."
                .formatted(names.get(j), setNames.get(j)));
      }
      if (formats.get(j).matches("%-?tb.*")) {
        remarks.accept(
            "'%s' holds dates of a business calendar, which arrive as numbers. Leave it out with {release: false}."
                .formatted(names.get(j)));
      }
      variables.add(
          new Variable(
              names.get(j),
              labels.get(j),
              sets.getOrDefault(setNames.get(j), Map.of()),
              StataFormat.of(formats.get(j))));
    }
  }

  private int nameBytes() {
    return format >= 118 ? 129 : 33;
  }

  private int indexBytes() {
    return format >= 119 ? 4 : 2;
  }

  private long rowBytes() {
    return types.stream().mapToLong(StataType::width).sum();
  }

  private void tags(String tags) throws IOException {
    require(format < 117 || input.takes(tags));
  }

  private List<String> readTexts(String part, int width) throws IOException {
    tags("<" + part + ">");
    List<String> texts = new ArrayList<>();
    while (texts.size() < types.size()) {
      texts.add(terminated(input.block(width), 0, width));
    }
    tags("</" + part + ">");
    return texts;
  }

  /** Text that ends at a zero byte, or where its room does. */
  private String terminated(ByteBuffer bytes, int offset, int room) {
    int length = 0;
    while (length < room && bytes.get(offset + length) != 0) {
      length++;
    }
    return text.decode(BinaryInput.text(bytes.slice(offset, length)));
  }

  private void passCharacteristics() throws IOException {
    if (format < 117) {
      for (boolean more = true; more; input.pass(input.unsigned(4))) {
        more = input.unsigned(1) != 0;
      }
      return;
    }
    tags("<characteristics>");
    while (input.takes("<ch>")) {
      input.pass(input.unsigned(4));
      tags("</ch>");
    }
    tags("</characteristics>");
  }

  private void passRows() throws IOException {
    tags("<data>");
    rowsStart = input.position();
    require(rowCount >= 0);
    long room = input.remaining() / rowBytes();
    if (room < rowCount) {
      throw DAMAGED_TABLE
          .error(
              "%s is cut short: it ends after %,d of the %,d rows that its header counts. Copy it again."
                  .formatted(file, room, rowCount))
          .with("file", file);
    }
    input.pass(rowCount * rowBytes());
    tags("</data>");
  }

  private void findLongTexts() throws IOException {
    tags("<strls>");
    while (format >= 117 && input.takes("GSO")) {
      Cell cell = new Cell(input.unsigned(4), input.unsigned(format >= 118 ? 8 : 4));
      input.pass(1); // Whether it is text or bytes.
      longTexts.put(cell, input.position());
      input.pass(input.unsigned(4));
    }
    tags("</strls>");
  }

  private Map<String, Map<Object, String>> readValueLabels() throws IOException {
    Map<String, Map<Object, String>> sets = new HashMap<>();
    Expansion expansion = new Expansion(file); // Many codes can point at one long label.
    tags("<value_labels>");
    while (format >= 117 ? input.takes("<lbl>") : input.remaining() > 0) {
      long length = input.unsigned(4);
      String name = terminated(input.block(nameBytes()), 0, nameBytes());
      input.pass(3);
      sets.put(name, labels(input.block(length), expansion));
      tags("</lbl>");
    }
    tags("</value_labels>");
    return sets;
  }

  /** A set holds two counts, where each label begins, each code, and then the labels. */
  private Map<Object, String> labels(ByteBuffer set, Expansion expansion) throws IOException {
    int count = set.getInt();
    int textBytes = set.getInt();
    require(count >= 0 && textBytes >= 0 && 8L * count + textBytes <= set.remaining());
    Map<Object, String> labels = new HashMap<>();
    for (int i = 0; i < count; i++) {
      int offset = set.getInt(8 + 4 * i);
      require(offset >= 0 && offset <= textBytes);
      String label = terminated(set, 8 + 8 * count + offset, textBytes - offset);
      expansion.add(label.length());
      labels.put((double) set.getInt(8 + 4 * (count + i)), label);
    }
    return labels;
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public void rows(Visitor visitor) throws IOException {
    int[] offsets = offsets();
    int split = variableBytesOfReference();
    BinaryInput rows = input.at(rowsStart);
    ByteBuffer bytes =
        ByteBuffer.allocate(rowCount == 0 ? 0 : (int) rowBytes()).order(input.order());
    Row row = column -> value(types.get(column), bytes, offsets[column], split);
    for (long number = 1; number <= rowCount; number++) {
      rows.fill(bytes);
      visitor.visit(number, row);
    }
  }

  private @Nullable Object value(StataType type, ByteBuffer row, int offset, int split)
      throws IOException {
    String cell;
    if (type.kind() == StataType.Kind.TEXT) {
      cell = terminated(row, offset, type.width());
    } else if (type.kind() == StataType.Kind.LONG_TEXT) {
      cell = longText(Cell.at(row, offset, split));
    } else {
      return type.number(row, offset, format);
    }
    return cell.isEmpty() ? null : cell;
  }

  private int[] offsets() {
    int[] offsets = new int[types.size()];
    for (int j = 1; j < offsets.length; j++) {
      offsets[j] = offsets[j - 1] + types.get(j - 1).width();
    }
    return offsets;
  }

  /** Format 119 gives the variable three bytes, but R's haven writes two, as in 118. */
  private int variableBytesOfReference() throws IOException {
    if (format < 119 || longTexts.isEmpty()) {
      return format == 117 ? 4 : 2;
    }
    Cell first = longTexts.keySet().iterator().next();
    input.seek(rowsStart + (first.row() - 1) * rowBytes() + offsets()[(int) first.variable() - 1]);
    return Cell.at(input.block(Long.BYTES), 0, 2).equals(first) ? 2 : 3;
  }

  private String longText(Cell cell) throws IOException {
    if (cell.variable() == 0 && cell.row() == 0) {
      return "";
    }
    Long position = longTexts.get(cell);
    if (position == null) {
      throw new EOFException();
    }
    input.seek(position);
    ByteBuffer bytes = input.block(Math.min(input.unsigned(4), MOST_TEXT_BYTES));
    return terminated(bytes, 0, bytes.capacity());
  }
}
