package org.gramshare.analyst.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;

/**
 * A release in groups holds the product of every column with its {@code by}, though it lists none.
 */
final class GroupProducts {
  private GroupProducts() {}

  /** The site with those products as further derived columns. */
  static SiteData added(SiteData site, Groups groups) {
    Schema schema = site.schema();
    boolean isFactor = schema.column(schema.indexOf(groups.column())).isFactor();
    List<Column> columns = new ArrayList<>(schema.columns());
    List<Integer> sources = new ArrayList<>();
    List<Groups.Group> owners = new ArrayList<>();
    for (Groups.Group group : groups.all().subList(1, groups.all().size())) {
      Derivation.Part level = new Derivation.Part(groups.column(), isFactor ? group.level() : null);
      for (int slot = 0; slot < schema.width(); slot++) {
        Optional<Derivation> product =
            times(schema, slot, level)
                .filter(
                    own ->
                        columns.stream()
                            .noneMatch(known -> known.name().equals(own.coefficient())));
        if (product.isPresent()) {
          columns.add(
              new Column(
                  product.get().coefficient(),
                  Column.Type.NUMBER,
                  List.of(),
                  Column.Sign.ANY,
                  "",
                  "",
                  product.get()));
          sources.add(slot);
          owners.add(group);
        }
      }
    }
    Moments moments =
        groups.all().stream()
            .map(
                group ->
                    group
                        .moments()
                        .select(
                            IntStream.concat(
                                    IntStream.range(0, schema.width()),
                                    IntStream.range(0, sources.size())
                                        .map(
                                            j -> owners.get(j).equals(group) ? sources.get(j) : -1))
                                .toArray()))
            .reduce(Moments::merge)
            .orElseThrow();
    return new SiteData(
        site.site(),
        moments,
        Rows.deriving(
            new Schema(columns),
            IntStream.range(0, schema.columns().size())
                .mapToObj(site.sample()::column)
                .toArray(double[][]::new)));
  }

  private static Optional<Derivation> times(Schema schema, int slot, Derivation.Part level) {
    int index = schema.columnOfSlot(slot);
    Column column = schema.column(index);
    Derivation own = column.derivation();
    if (column.origins().contains(level.column()) || own instanceof Derivation.Hazard) {
      return Optional.empty();
    }
    if (own == null) {
      return Optional.of(
          new Derivation.Product(
              List.of(
                  new Derivation.Part(
                      column.name(),
                      column.isFactor()
                          ? column.levels().get(slot - schema.firstSlot(index) + 1)
                          : null),
                  level)));
    }
    return Optional.of(
        own instanceof Derivation.Product product
            ? new Derivation.Product(and(product.parts(), level))
            : own instanceof Derivation.Interaction interaction
                ? new Derivation.Interaction(
                    interaction.transforms(), and(interaction.parts(), level))
                : new Derivation.Interaction(List.of(own), List.of(level)));
  }

  private static List<Derivation.Part> and(List<Derivation.Part> parts, Derivation.Part last) {
    return Stream.concat(parts.stream(), Stream.of(last)).toList();
  }
}
