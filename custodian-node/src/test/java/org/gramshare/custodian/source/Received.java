package org.gramshare.custodian.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramshare.custodian.spi.TableSource;

/** What a source passed on. A cell is a Double, a String, or "" if it was not given. */
class Received implements TableSource.Cells {
  final List<String> names = new ArrayList<>();
  final List<List<Object>> rows = new ArrayList<>();
  final List<String> remarks = new ArrayList<>();
  final Map<String, String> labels = new HashMap<>();

  /** The columns that identify, and whether each is the person's id. */
  final Map<String, Boolean> identifying = new HashMap<>();

  private final Set<String> codes;
  private Object[] row = {};

  /** The named columns keep their text. */
  Received(String... codes) {
    this.codes = Set.of(codes);
  }

  static Path fault(String name) {
    return Path.of(System.getProperty("gramshare.root"), "testdata/faults", name);
  }

  static Path format(String name) {
    return Path.of(System.getProperty("gramshare.root"), "testdata/formats", name);
  }

  static Received from(Object location) {
    return from(location, Map.of());
  }

  static Received from(Object location, Map<String, String> options) {
    return new Received().read(location, options);
  }

  Received read(Object location, Map<String, String> options) {
    Sources.read(location.toString(), options, this);
    return this;
  }

  List<Object> column(String name) {
    return rows.stream().map(cells -> cells.get(names.indexOf(name))).toList();
  }

  @Override
  public void header(List<String> header) {
    names.addAll(header);
    row = new Object[header.size()];
    Arrays.fill(row, "");
  }

  @Override
  public boolean keepsText(int column) {
    return codes.contains(names.get(column));
  }

  @Override
  public void label(int column, String label) {
    labels.put(names.get(column), label);
  }

  @Override
  public void identifies(int column, boolean person) {
    identifying.put(names.get(column), person);
  }

  @Override
  public void text(int column, String value) {
    row[column] = value;
  }

  @Override
  public void number(int column, double value) {
    row[column] = value;
  }

  @Override
  public void endRow(long number) {
    rows.add(List.of(row));
    Arrays.fill(row, "");
  }

  @Override
  public void remark(String sentence) {
    remarks.add(sentence);
  }
}
