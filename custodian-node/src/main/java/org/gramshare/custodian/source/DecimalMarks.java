package org.gramshare.custodian.source;

import static org.gramshare.custodian.source.DecimalMark.COMMA;
import static org.gramshare.custodian.source.DecimalMark.POINT;
import static org.gramshare.custodian.source.DecimalMark.UNKNOWN;
import static org.gramshare.shared.Reason.BAD_SETTING;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.data.Levels;
import org.jspecify.annotations.Nullable;

/**
 * Each column's decimal mark. A cell such as {@code 3.312} is a number under both marks. It is read
 * on trial, and when the table ends the other cells must have borne that reading out.
 */
final class DecimalMarks {
  /** A lead that a typing slip or two cannot give, after which a column's preview is left. */
  private static final int DECISIVE_LEAD = 3;

  private final Path file;
  private final char delimiter;
  private final Column[] columns;
  private final Set<DecimalMark> shownInTable = EnumSet.noneOf(DecimalMark.class);
  private final boolean declared;
  private DecimalMark usual;

  /** A cell that is a different number under each mark. */
  private record Doubt(long row, String cell) {}

  private static final class Column {
    final String name;
    DecimalMark mark = UNKNOWN;
    boolean namedInSpec;
    boolean showsMark;
    boolean showsThousands;
    @Nullable Doubt readAsDecimal;
    @Nullable Doubt readAsThousands;

    Column(String name) {
      this.name = Normalizer.normalize(name, Normalizer.Form.NFC);
    }
  }

  private DecimalMarks(Path file, List<String> header, char delimiter, DecimalMark declaredMark) {
    this.file = file;
    this.delimiter = delimiter;
    this.columns = header.stream().map(Column::new).toArray(Column[]::new);
    this.usual = declaredMark;
    this.declared = declaredMark != UNKNOWN;
  }

  /** Takes the spec's word, or else the preview's. The delimiter is 0 for a worksheet. */
  static DecimalMarks of(
      Path file,
      List<String> header,
      List<Grid.Line> preview,
      boolean[] keepsText,
      char delimiter,
      Map<String, String> options) {
    DecimalMarks marks =
        new DecimalMarks(file, header, delimiter, declaredMark(options.get("decimal")));
    marks.declare(options, "point-columns", POINT);
    marks.declare(options, "comma-columns", COMMA);
    marks.learn(preview, keepsText);
    return marks;
  }

  /** Gives a mark to each column that the spec does not name. */
  private void learn(List<Grid.Line> preview, boolean[] keepsText) {
    int lead = 0;
    for (int j = 0; j < columns.length; j++) {
      if (!keepsText[j] && !columns[j].namedInSpec) {
        lead += declared ? 0 : vote(j, preview);
        columns[j].mark = declared ? usual : columns[j].mark;
      }
    }
    if (!shownInTable.isEmpty()) {
      usual = lead < 0 ? COMMA : POINT;
    }
    for (Grid.Line line : preview) {
      for (int j = 0; j < Math.min(columns.length, line.cells().size()); j++) {
        if (!keepsText[j] && columns[j].mark == UNKNOWN && hasMark(line.cells().get(j))) {
          parse(line.number(), j, line.cells().get(j));
        }
      }
    }
  }

  private static DecimalMark declaredMark(@Nullable String declared) {
    if (declared == null) {
      return UNKNOWN;
    }
    return switch (declared) {
      case "point", "." -> POINT;
      case "comma", "," -> COMMA;
      default ->
          throw BAD_SETTING.error(
              "The spec's decimal must be 'point' or 'comma', not '" + declared + "'.");
    };
  }

  /** Takes a list of names with commas between them. A name may have commas of its own. */
  private void declare(Map<String, String> options, String key, DecimalMark mark) {
    String list = between(Normalizer.normalize(options.getOrDefault(key, ""), Normalizer.Form.NFC));
    Column[] longestFirst = columns.clone();
    Arrays.sort(longestFirst, (a, b) -> b.name.length() - a.name.length());
    for (Column column : longestFirst) {
      if (options.containsKey(key) && list.contains(between(column.name))) {
        if (column.namedInSpec) {
          throw BAD_SETTING.error(
              "The spec has '%s' in both point-columns and comma-columns. Keep one."
                  .formatted(column.name));
        }
        list = list.replace(between(column.name), ",");
        column.mark = mark;
        column.namedInSpec = true;
      }
    }
    String unknown = list.replaceAll("^,+|,+$", "");
    if (!unknown.isEmpty()) {
      throw BAD_SETTING.error(
          "The spec's %s names '%s', which is not a column of %s.".formatted(key, unknown, file));
    }
  }

  private static String between(String names) {
    return "," + names.strip().replaceAll("\\s*,\\s*", ",") + ",";
  }

  /** Gives a column the mark that most of its cells show, and returns the point's lead. */
  private int vote(int column, List<Grid.Line> preview) {
    int lead = 0;
    for (int i = 0; i < preview.size() && Math.abs(lead) < DECISIVE_LEAD; i++) {
      List<String> cells = preview.get(i).cells();
      if (column < cells.size() && hasMark(cells.get(column)) && !Grid.isCode(cells.get(column))) {
        DecimalMark shown = DecimalMark.shownBy(cells.get(column));
        lead += shown == POINT ? 1 : shown == COMMA ? -1 : 0;
      }
    }
    if (lead != 0) {
      columns[column].mark = lead > 0 ? POINT : COMMA;
      columns[column].showsMark = true;
      shownInTable.add(columns[column].mark);
    }
    return lead;
  }

  static boolean hasMark(String cell) {
    return cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0;
  }

  /** The mark of most columns, which those that have shown none follow. */
  DecimalMark usual() {
    return usual;
  }

  /** The mark with which a column's plain numbers can be read without coming to {@link #parse}. */
  DecimalMark trusted(int index) {
    Column column = columns[index];
    if (column.mark == UNKNOWN) {
      return usual;
    }
    return column.showsMark
            || column.namedInSpec
            || (column.mark == usual && column.readAsThousands == null && shownInTable.size() < 2)
            || declared
        ? column.mark
        : UNKNOWN;
  }

  /** The number that a trimmed cell spells in its column, or NaN. */
  double parse(long row, int index, String cell) {
    Column column = columns[index];
    if (column.showsMark && cell.indexOf(column.mark == POINT ? ',' : '.') < 0) {
      return column.mark.parse(cell);
    }
    double point = POINT.parse(cell);
    if (!hasMark(cell)) {
      return point;
    }
    double comma = COMMA.parse(cell);
    if ((Double.isNaN(point) && Double.isNaN(comma)) || Grid.isCode(cell)) {
      return Double.NaN;
    }
    if (Double.isNaN(point) || Double.isNaN(comma)) {
      learn(column, Double.isNaN(comma) ? POINT : COMMA, cell);
    } else {
      doubt(column, new Doubt(row, cell));
    }
    return column.mark == POINT ? point : comma;
  }

  private void learn(Column column, DecimalMark shown, String cell) {
    usual = usual == UNKNOWN ? shown : usual;
    // Earlier cells of the column may have been read with the usual mark, so it cannot change.
    column.mark = column.mark == UNKNOWN ? usual : column.mark;
    if (column.mark == shown && !column.namedInSpec) {
      column.showsMark = true;
      column.showsThousands |= cell.indexOf(shown == POINT ? ',' : '.') >= 0;
      shownInTable.add(shown);
    }
  }

  private void doubt(Column column, Doubt doubt) {
    DecimalMark written = doubt.cell().indexOf('.') >= 0 ? POINT : COMMA;
    if (column.mark == UNKNOWN) {
      column.mark = delimiter == ',' && usual != COMMA ? POINT : written;
      usual = usual == UNKNOWN && column.mark == POINT && delimiter != ';' ? POINT : usual;
    }
    if (column.mark == written && column.readAsDecimal == null) {
      column.readAsDecimal = doubt;
    } else if (column.mark != written && column.readAsThousands == null) {
      column.readAsThousands = doubt;
    }
  }

  /** Reports each reading that the whole table did not bear out. */
  void finish(TableSource.Cells cells) {
    for (int j = 0; j < columns.length; j++) {
      if (!columns[j].namedInSpec) {
        judge(j, cells);
      }
      DecimalMark mark = columns[j].mark == UNKNOWN ? usual : columns[j].mark;
      if (mark != UNKNOWN) {
        cells.decimalMark(j, mark == POINT ? '.' : ',');
      }
    }
    if (shownInTable.size() > 1) {
      cells.remark(
          "Some columns have decimal points and others decimal commas. Each was read by its own.");
    }
  }

  private void judge(int index, TableSource.Cells cells) {
    Column column = columns[index];
    Doubt doubt;
    boolean customary;
    if (column.readAsThousands != null && !column.showsThousands) {
      doubt = column.readAsThousands;
      customary =
          declared || (delimiter == ',' && !column.showsMark && !shownInTable.contains(COMMA));
    } else if (column.readAsDecimal != null
        && !(declared || column.showsMark || shownInTable.equals(Set.of(column.mark)))) {
      doubt = column.readAsDecimal;
      customary = shownInTable.isEmpty() && column.mark == POINT && delimiter != ';';
      if (customary && delimiter == ',') {
        return;
      }
    } else {
      return;
    }
    if (customary) {
      cells.remark(
          "'%s' in column '%s' was read as %s. If that is wrong, set %s."
              .formatted(
                  doubt.cell(),
                  column.name,
                  Levels.plain(column.mark.parse(doubt.cell())),
                  setting(column, column.mark == POINT ? "comma" : "point")));
    } else {
      cells.ambiguous(
          index,
          ("Column '%s' of %s is ambiguous. Row %d has '%s', which may be a decimal or thousands. In"
                  + " the spec, %s reads it as %s, and %s as %s. 'decimal: point' or 'decimal:"
                  + " comma' there sets every column.")
              .formatted(
                  column.name,
                  file,
                  doubt.row(),
                  doubt.cell(),
                  setting(column, "point"),
                  Levels.plain(POINT.parse(doubt.cell())),
                  setting(column, "comma"),
                  Levels.plain(COMMA.parse(doubt.cell()))));
    }
  }

  private static String setting(Column column, String mark) {
    return "'source: {%s-columns: \"%s\"}'".formatted(mark, column.name);
  }
}
