package org.gramshare.custodian.table;

import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;

/**
 * One where a cell is filled. Among dates of death, "alive" or 0000-00-00 must not count as one.
 */
final class ComputedPresence implements ComputedColumn {
  private static final Pattern STAND_IN =
      Pattern.compile("[^1-9]*|-?9+|.*\\b(9999|0001|1753)\\b.*|1899-12-3[01].*|1900-01-0[01].*");
  private static final int MOST_QUOTED = 8;

  private final String name;
  private final DateColumn input;
  private final Optional<LocalDate> until;
  private final SourceRow row;
  private final Map<String, String> standIns = new LinkedHashMap<>();

  ComputedPresence(String name, DateColumn input, Optional<LocalDate> until, SourceRow row) {
    this.until = until;
    this.name = name;
    this.input = input;
    this.row = row;
  }

  @Override
  public double value() {
    if (!input.isFilled()) {
      return 0;
    }
    if (until.isPresent()) {
      return input
          .read()
          .map(date -> date.day().isAfter(until.get()) ? 0.0 : 1.0)
          .orElse(Double.NaN);
    }
    String cell = input.text();
    if (standIns.size() < MOST_QUOTED && cell.length() <= 40 && STAND_IN.matcher(cell).matches()) {
      standIns.putIfAbsent(cell, row.place());
    }
    return 1;
  }

  @Override
  public void absorb(ComputedColumn later) {
    ((ComputedPresence) later)
        .standIns.entrySet().stream()
            .takeWhile(unused -> standIns.size() < MOST_QUOTED)
            .forEach(first -> standIns.putIfAbsent(first.getKey(), first.getValue()));
  }

  @Override
  public List<Obstacle> finish(RawTable table, Typing typing) {
    if (standIns.isEmpty()) {
      return List.of();
    }
    Map.Entry<String, String> first = standIns.entrySet().iterator().next();
    String found =
        "'%s' is 1 wherever '%s' is filled, even with '%s' as in %s"
            .formatted(name, input.source(), first.getKey(), first.getValue());
    Remedy codes = Remedy.on(name, "missing-codes: " + Remedy.list(standIns.keySet()));
    if (typing.guess(table.sourceColumn(input.source())).kind() != Kind.DATE) {
      table.remark(found + ". Cells under its 'missing-codes' give 0.");
      return List.of();
    }
    return List.of(
        new Obstacle(
            found
                + ", which is no date. If such cells mean that there is none, add the remedy "
                + codes.yaml()
                + ". Otherwise mend them."));
  }
}
