package org.gramshare.custodian.table;

import static org.gramshare.shared.WarningReason.GUESSED_EVENT;
import static org.gramshare.shared.WarningReason.OUTCOME_MAY_BE_CODES;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Schema;

/** Checks that each declared outcome is there, and means what the steward thinks. */
final class Outcomes {
  private Outcomes() {}

  /**
   * Returns the warnings.
   *
   * @throws GramshareException if an outcome that should be yes or no has more values
   */
  static List<Warning> check(Schema schema, RawTable raw, Map<String, String> families) {
    List<Obstacle> obstacles = new ArrayList<>();
    List<Warning> warnings = new ArrayList<>();
    families.forEach(
        (name, family) -> {
          Column column = schema.column(schema.indexOf(name));
          List<String> levels = column.levels();
          if (levels.size() > 2) {
            obstacles.add(tooMany(name, levels));
          } else if (levels.size() == 2
              && column.event().isEmpty()
              && !Levels.truth(levels.get(1)).orElse(false)) {
            warnings.add(
                GUESSED_EVENT
                    .warning(
                        "The event of '%s' is guessed to be '%s', its last level. If it is '%s', every sign is reversed. Name it with the remedy %s."
                            .formatted(
                                name,
                                levels.get(1),
                                levels.get(0),
                                Remedy.on(name, "event: LEVEL").yaml()))
                    .with("column", name)
                    .with("event", levels.get(1)));
          } else if (column.type() == Column.Type.WHOLE
              && raw.has(name)
              && raw.column(name).tally().distinct() <= 5) {
            List<String> values = List.copyOf(raw.column(name).labelCounts().keySet());
            if (values.size() == 2 && (family.isEmpty() || family.equalsIgnoreCase("binomial"))) {
              obstacles.add(
                  new Obstacle(
                      "The outcome '%s' has the values %s, not 0 and 1. Say which is the event with the remedy %s."
                          .formatted(
                              name,
                              Remedy.list(values),
                              Remedy.on(name, "type: factor, event: VALUE").yaml())));
            } else if (family.equalsIgnoreCase("binomial")) {
              obstacles.add(tooMany(name, values));
            } else if (family.isEmpty()) {
              warnings.add(
                  OUTCOME_MAY_BE_CODES
                      .warning(
                          "The outcome '%s' is taken for a number, though it has only the values %s. If they are codes, %s"
                              .formatted(name, Remedy.list(values), twoLevels(name)))
                      .with("column", name));
            }
          }
        });
    Obstacle.raise(obstacles);
    return warnings;
  }

  private static Obstacle tooMany(String name, List<String> levels) {
    String problem =
        "The outcome '%s' has the values %s, and does not fit the binomial family, which needs yes or no, as a survival outcome's event does."
            .formatted(name, Remedy.list(levels));
    List<String> beside = Labels.besideYesAndNo(levels);
    List<String> unknown =
        beside.isEmpty() ? levels.stream().filter(Labels::meansUnknown).toList() : beside;
    if (unknown.isEmpty()) {
      return new Obstacle(problem + " To make it so, " + twoLevels(name));
    }
    return new Obstacle(
        problem + " List what is not known under 'missing-codes', or use 'merge'.",
        Remedy.on(name, "missing-codes: " + Remedy.list(unknown))
            .doubting("these are taken to mean \"not known\", and their rows are dropped"));
  }

  private static String twoLevels(String name) {
    return "sort them into the remedy "
        + Remedy.on(name, "type: factor, merge: {no: [...], yes: [...]}").yaml()
        + ".";
  }
}
