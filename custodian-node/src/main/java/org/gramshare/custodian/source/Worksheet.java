package org.gramshare.custodian.source;

import static org.gramshare.custodian.source.Workbook.attribute;
import static org.gramshare.custodian.source.Workbook.isTrue;
import static org.gramshare.custodian.source.Workbook.nextStart;
import static org.gramshare.custodian.source.Workbook.nextStartIn;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** One sheet's rows, streamed. */
final class Worksheet {

  /** Excel's last column is XFD. */
  private static final int MOST_COLUMNS = 16_384;

  private static final int LETTERS = 26;

  private final Workbook workbook;
  private final XMLStreamReader xml;
  private final BitSet hiddenColumns = new BitSet();
  private long lastRow;

  enum Kind {
    NUMBER,
    /** Text, which may spell a number. */
    TEXT,
    /** A formula that was saved without its result. */
    UNCALCULATED
  }

  /** A cell that holds something. Columns count from 0. */
  record Cell(int column, Kind kind, String text, double number) {}

  record Row(long number, boolean hidden, List<Cell> cells) {}

  private Worksheet(Workbook workbook, XMLStreamReader xml) {
    this.workbook = workbook;
    this.xml = xml;
  }

  static Worksheet open(Workbook workbook, Workbook.Sheet sheet)
      throws IOException, XMLStreamException {
    XMLStreamReader xml = workbook.part(sheet.part());
    Worksheet rows = new Worksheet(workbook, xml);
    while (nextStart(xml) && !xml.getLocalName().equals("sheetData")) {
      if (xml.getLocalName().equals("col") && isHidden(xml, "width")) {
        rows.hiddenColumns.set(
            Integer.parseInt(attribute(xml, "min")) - 1,
            Math.min(MOST_COLUMNS, Integer.parseInt(attribute(xml, "max"))));
      }
    }
    return rows;
  }

  /** A filter and a folded group hide rows in the same way as the steward does. */
  private static boolean isHidden(XMLStreamReader xml, String size) {
    String extent = attribute(xml, size);
    return isTrue(xml, "hidden") || (!extent.isEmpty() && Double.parseDouble(extent) == 0);
  }

  BitSet hiddenColumns() {
    return hiddenColumns;
  }

  /** The next row that holds anything, or null at the end. */
  @Nullable Row next() throws XMLStreamException {
    while (nextStart(xml)) {
      if (xml.getLocalName().equals("row")) {
        Row row = row();
        if (!row.cells().isEmpty()) {
          return row;
        }
      }
    }
    return null;
  }

  /** Up to so many rows. */
  List<Row> next(int count) throws XMLStreamException {
    List<Row> rows = new ArrayList<>();
    for (Row row; rows.size() < count && (row = next()) != null; ) {
      rows.add(row);
    }
    return rows;
  }

  private Row row() throws XMLStreamException {
    String number = attribute(xml, "r");
    lastRow = number.isEmpty() ? lastRow + 1 : Long.parseLong(number);
    Row row = new Row(lastRow, isHidden(xml, "ht"), new ArrayList<>());
    for (int column = -1; nextStartIn(xml, "row"); ) {
      if (xml.getLocalName().equals("c")) {
        String address = attribute(xml, "r");
        column = address.isEmpty() ? column + 1 : column(address);
        if (column < 0 || column >= MOST_COLUMNS) {
          throw new XMLStreamException("A cell lies outside the sheet");
        }
        Cell cell = cell(column);
        if (cell.kind() != Kind.TEXT || !cell.text().isEmpty()) {
          row.cells().add(cell);
        }
      }
    }
    return row;
  }

  private Cell cell(int column) throws XMLStreamException {
    String type = attribute(xml, "t");
    String style = attribute(xml, "s");
    String value = null;
    boolean formula = false;
    while (nextStartIn(xml, "c")) {
      switch (xml.getLocalName()) {
        case "v" -> value = Workbook.unescape(xml.getElementText());
        case "is" -> value = Workbook.richText(xml);
        case "f" -> formula = true;
        default -> {}
      }
    }
    if (value == null || value.isBlank()) {
      // A formula whose result is "" says that its result is text.
      boolean calculated =
          !formula || (value != null && (type.equals("str") || type.equals("inlineStr")));
      return new Cell(column, calculated ? Kind.TEXT : Kind.UNCALCULATED, "", Double.NaN);
    }
    return switch (type) {
      case "", "n" -> number(column, Double.parseDouble(value), style);
      case "s" -> text(column, workbook.string(Integer.parseInt(value.strip())));
      case "b" -> text(column, value.equals("1") || value.equals("true") ? "TRUE" : "FALSE");
      default -> text(column, value);
    };
  }

  private Cell number(int column, double value, String style) {
    String shown = workbook.shown(value, style.isEmpty() ? 0 : Integer.parseInt(style));
    return shown.isEmpty() ? new Cell(column, Kind.NUMBER, "", value) : text(column, shown);
  }

  private static Cell text(int column, String padded) {
    return new Cell(column, Kind.TEXT, Grid.trim(padded), Double.NaN);
  }

  private static int column(String address) {
    int column = 0;
    for (int i = 0; i < address.length() && Character.isLetter(address.charAt(i)); i++) {
      column = column * LETTERS + Character.toUpperCase(address.charAt(i)) - 'A' + 1;
    }
    return column - 1;
  }

  /** A column as Excel names it: A, B, ..., AA. */
  static String letters(int column) {
    return (column < LETTERS ? "" : letters(column / LETTERS - 1))
        + (char) ('A' + column % LETTERS);
  }
}
