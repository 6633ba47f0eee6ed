package org.gramshare.plugins.adsgan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/** The real rows as the networks see them, and the way back. Derived columns are left out. */
final class CodedTable {
  /** A measured column, whose slots start at {@code slot}. */
  record Part(int column, int slot, Margin margin) {}

  private final Schema schema;
  private final List<Part> parts;
  private final int people;
  private final int width;

  private CodedTable(Schema schema, List<Part> parts, int people, int width) {
    this.schema = schema;
    this.parts = List.copyOf(parts);
    this.people = people;
    this.width = width;
  }

  static CodedTable of(Rows real) {
    List<Part> parts = new ArrayList<>();
    int width = 0;
    for (int j = 0; j < real.schema().columns().size(); j++) {
      Column column = real.schema().column(j);
      if (column.derivation() == null) {
        Margin margin = Margin.of(column, real.column(j));
        parts.add(new Part(j, width, margin));
        width += margin.width();
      }
    }
    return new CodedTable(real.schema(), parts, real.count(), width);
  }

  List<Part> parts() {
    return parts;
  }

  /** The number of real rows. */
  int people() {
    return people;
  }

  /** The slots of a coded row. */
  int width() {
    return width;
  }

  /** Real rows, drawn with replacement. */
  Batch real(int count, RandomGenerator random) {
    Batch batch = new Batch(count, width);
    for (int row = 0; row < count; row++) {
      int person = random.nextInt(people);
      for (Part part : parts) {
        part.margin().code(person, batch.values(), row * width + part.slot());
      }
    }
    return batch;
  }

  /** One row, with a value for each slot from its margin and its place there. */
  Batch bySlot(ToDoubleBiFunction<Margin, Integer> value) {
    Batch row = new Batch(1, width);
    for (Part part : parts) {
      for (int k = 0; k < part.margin().width(); k++) {
        row.set(0, part.slot() + k, value.applyAsDouble(part.margin(), k));
      }
    }
    return row;
  }

  /** Draws each level of the generator's output, in place, so that it looks like a real row. */
  Batch withLevelsChosen(Batch output, RandomGenerator random) {
    for (Part part : parts) {
      if (part.margin() instanceof LevelMargin levels) {
        levels.choose(output, part.slot(), random);
      }
    }
    return output;
  }

  /** The generator's output as rows of the table. */
  Rows decode(Batch output, RandomGenerator random) {
    double[][] columns = new double[schema.columns().size()][];
    for (Part part : parts) {
      columns[part.column()] = part.margin().decode(output, part.slot(), random);
    }
    return Rows.deriving(schema, columns);
  }
}
