package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.DAMAGED_TABLE;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.gramshare.custodian.source.LabelledFile.Variable;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.data.Levels;
import org.jspecify.annotations.Nullable;

/**
 * An SPSS or Stata file. A variable is read as its labels only if every value has one, so a first
 * pass looks at the variables that have labels.
 */
final class LabelledSource {
  private final LabelledFile table;
  private final List<Column> columns;
  private final TableSource.Cells cells;

  /** Reads a file's dictionary. */
  interface Format {
    LabelledFile open(
        Path file, BinaryInput input, @Nullable String encoding, TableSource.Cells cells)
        throws IOException;
  }

  private static final class Column {
    final Variable variable;
    final Set<Object> labelled = new HashSet<>();
    @Nullable Object unlabelled;
    Map<Object, String> levels = Map.of();
    long missingCodes;

    Column(Variable variable) {
      this.variable = variable;
    }

    void observe(@Nullable Object value) {
      if (value != null && !value.equals(LabelledFile.MISSING_CODE)) {
        if (!Grid.trim(variable.valueLabels().getOrDefault(value, "")).isEmpty()) {
          labelled.add(value);
        } else if (unlabelled == null) {
          unlabelled = value;
        }
      }
    }

    /** A value as the steward will see it. */
    String code(Object value) {
      if (value instanceof Double number && Double.isFinite(number)) {
        String shown = variable.format().apply(number);
        return shown.isEmpty() ? Levels.plain(number) : shown;
      }
      return value.toString();
    }
  }

  private LabelledSource(LabelledFile table, TableSource.Cells cells) {
    this.table = table;
    this.columns = table.variables().stream().map(Column::new).toList();
    this.cells = cells;
  }

  static void read(Path file, Format format, Map<String, String> options, TableSource.Cells cells)
      throws IOException {
    boolean labels = ValueLabels.areWanted(options);
    try (FileChannel channel = FileChannel.open(file)) {
      LabelledFile table =
          format.open(file, new BinaryInput(channel), options.get("encoding"), cells);
      new LabelledSource(table, cells).copy(labels);
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      // A record's contents point outside the record.
      throw DAMAGED_TABLE
          .error(file + " is damaged. Copy or export it again.")
          .with("file", file)
          .because(e);
    }
  }

  private void copy(boolean labels) throws IOException {
    cells.header(table.variables().stream().map(Variable::name).toList());
    for (int j = 0; j < columns.size(); j++) {
      if (!columns.get(j).variable.label().isBlank()) {
        cells.label(j, columns.get(j).variable.label());
      }
    }
    survey();
    if (labels) {
      chooseLevels();
    }
    table.rows(
        (number, row) -> {
          for (int j = 0; j < columns.size(); j++) {
            pass(j, row.value(j));
          }
          cells.endRow(number);
        });
    List<String> missing =
        columns.stream()
            .filter(column -> column.missingCodes > 0)
            .map(column -> "%s (%,d)".formatted(column.variable.name(), column.missingCodes))
            .toList();
    if (!missing.isEmpty()) {
      cells.remark(
          "Cells with a code that the file declares missing were read as missing: %s."
              .formatted(ValueLabels.some(missing)));
    }
  }

  private void survey() throws IOException {
    int[] withLabels =
        IntStream.range(0, columns.size())
            .filter(j -> !columns.get(j).variable.valueLabels().isEmpty())
            .toArray();
    if (withLabels.length > 0) {
      table.rows(
          (number, row) -> {
            for (int j : withLabels) {
              columns.get(j).observe(row.value(j));
            }
          });
    }
    for (Column column : columns) {
      if (column.unlabelled != null && !column.labelled.isEmpty()) {
        remarkOnSomeLabels(column, column.unlabelled);
      }
    }
  }

  private void remarkOnSomeLabels(Column column, Object unlabelled) {
    List<String> labelled =
        column.labelled.stream()
            .sorted(Comparator.comparing(column::code, Levels.ORDER))
            .map(
                value ->
                    "%s is '%s'"
                        .formatted(column.code(value), column.variable.valueLabels().get(value)))
            .toList();
    cells.remark(
        ("'%s' keeps its values, because some, such as %.40s, have no label. But %s. If a code means"
                + " that the value is missing, give the column {missing-codes: [CODE]}.")
            .formatted(
                column.variable.name(), column.code(unlabelled), ValueLabels.some(labelled)));
  }

  private void chooseLevels() {
    List<String> names = new ArrayList<>();
    for (Column column : columns) {
      if (column.unlabelled == null && !column.labelled.isEmpty()) {
        Map<Object, String> used = new HashMap<>(column.variable.valueLabels());
        used.keySet().retainAll(column.labelled);
        column.levels =
            ValueLabels.levels(column.variable.name(), used, column::code, cells::remark);
        names.add(column.variable.name());
      }
    }
    ValueLabels.remarkOn(names, cells::remark);
  }

  private void pass(int index, @Nullable Object value) {
    Column column = columns.get(index);
    if (value == null) {
      return;
    }
    String level = column.levels.isEmpty() ? null : column.levels.get(value);
    if (level != null) {
      cells.text(index, level);
    } else if (value instanceof Double number) {
      String shown = column.variable.format().apply(number);
      if (shown.isEmpty()) {
        cells.number(index, number);
      } else {
        cells.text(index, shown);
      }
    } else if (value instanceof String text) {
      cells.text(index, text);
    } else {
      column.missingCodes++;
    }
  }
}
