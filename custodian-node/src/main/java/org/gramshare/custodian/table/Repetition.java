package org.gramshare.custodian.table;

import java.util.List;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;

/** The refusal of a table in which people have several rows, and the ways to settle it. */
final class Repetition {
  private static final String HARM =
      "The rules count rows, so repeated people would not be protected, and intervals would be too narrow.";
  private static final Remedy KEEP_FIRST =
      new Remedy("{keep: first}")
          .doubting("each person's first row in the file is kept; 'last' is the other choice");

  private Repetition() {}

  /** Under the declared id. */
  static Obstacle of(People people) {
    return new Obstacle(
        "%,d people have more than one row. %s Say which row to keep: first or last."
            .formatted(people.repeated(), HARM),
        KEEP_FIRST);
  }

  /** Under a column that the spec does not name as the id. */
  static Obstacle of(Suspect suspect, DatasetSpec spec) {
    String name = suspect.column().name();
    String otherwise =
        "If rows that share it are different people, add the remedy "
            + Remedy.on(name, "person: false").yaml()
            + ".";
    Remedy id =
        new Remedy("{id: " + Remedy.quote(name) + "}")
            .doubting("'" + name + "' is taken to name the person");
    return switch (suspect.standing()) {
      case LIKELY ->
          new Obstacle(
              "'%s' seems to name the person, and has repeats (%s). %s Name it as the spec's 'id', and say which row to 'keep': first or last. %s"
                  .formatted(name, suspect.evidence(), HARM, otherwise),
              spec.keep().isPresent() ? List.of(id) : List.of(id, KEEP_FIRST));
      case POSSIBLE ->
          new Obstacle(
              "'%s' may name the person, and has repeats (%s). %s Only you can tell. If it does, add the remedies %s and %s. %s"
                  .formatted(
                      name, suspect.evidence(), HARM, id.yaml(), KEEP_FIRST.yaml(), otherwise));
      case SYMPTOM ->
          new Obstacle(
              "People seem to have more than one row, by '%s': %s. %s Export the table with the person's id, and give 'id' and 'keep' in the spec. %s"
                  .formatted(name, suspect.evidence(), HARM, otherwise));
    };
  }
}
