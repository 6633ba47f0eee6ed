package org.gramshare.validation.demo;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.text.Setting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * Writes what the demo's analyst would, which for someone's own tables only a look at them can
 * tell.
 */
@Command(
    name = "coding",
    description = "Prints a plan's columns for a formula, as the first table has them.")
public final class CodingCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "FORMULA", description = "As in R.")
  private String formula;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "TABLE",
      description = "One for each site. The others add their levels.")
  private List<String> tables;

  @Override
  public void run() {
    List<String> names =
        Formula.parse(formula).names().stream()
            .filter(name -> !Set.of("Inf", "TRUE", "FALSE").contains(name))
            .toList();
    Schema first = schema(tables.get(0), names.contains(".") ? List.of() : names);
    out()
        .println(
            first.columns().stream()
                .map(column -> Setting.quote(column.name()) + ": {" + coding(column) + "}")
                .collect(joining(", ", "{", "}")));
  }

  private String coding(Column column) {
    if (!column.isFactor()) {
      return column.type() == Column.Type.FLAG ? "bottom: 0, top: 1" : "type: number";
    }
    Set<String> levels = new LinkedHashSet<>(column.levels());
    // Levels that share nothing with the first table's are another spelling, which is for the site
    // to map.
    tables.stream()
        .skip(1)
        .map(table -> levelsIn(table, column.name()))
        .filter(own -> !Collections.disjoint(own, column.levels()))
        .forEach(levels::addAll);
    return "levels: " + Setting.list(levels);
  }

  private static List<String> levelsIn(String table, String column) {
    try {
      return schema(table, List.of(column)).column(0).levels();
    } catch (GramshareException underAnotherName) {
      return List.of();
    }
  }

  private static Schema schema(String table, List<String> columns) {
    try (Dataset dataset =
        Dataset.read(
            table,
            columns.isEmpty() ? new DatasetSpec() : new DatasetSpec().select(columns),
            rows -> {})) {
      return dataset.schema();
    }
  }
}
