package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.ArrayList;
import java.util.List;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * A table that is released in groups, one for each level of a column. The sample holds their rows
 * in this order.
 */
@Internal
public record Groups(String column, List<Group> all) {
  /**
   * One group.
   *
   * @param level a factor's level, or a flag's 0 or 1
   * @param moments in the whole table's slots
   * @param outcomes the fidelity of its own models
   */
  public record Group(
      String level, Moments moments, int sampleRows, List<Disclosure.Outcome> outcomes) {
    /** Copies the list. */
    public Group {
      outcomes = List.copyOf(outcomes);
    }
  }

  /**
   * Checks the groups.
   *
   * @throws GramshareException unless there are two or more, each with its own level and some
   *     sample
   */
  public Groups {
    all = List.copyOf(all);
    if (all.size() < 2
        || all.stream().map(Group::level).distinct().count() < all.size()
        || all.stream().anyMatch(group -> group.sampleRows < 1)) {
      throw INVALID_DATA.error("A release in groups needs two or more, each with a sample.");
    }
  }

  /** A group in words, such as "sex = F". */
  public static String title(String column, String level) {
    return column + " = " + level;
  }

  /** The Gram matrix of some groups together. */
  public static Moments momentsOf(List<Group> some) {
    return some.stream().map(Group::moments).reduce(Moments::merge).orElseThrow();
  }

  /**
   * Some groups' rows of the sample, in proportion to their real rows. A small group may have more
   * than its share.
   */
  public Rows sampleOf(List<Group> some, Rows sample) {
    List<Rows> parts = new ArrayList<>();
    int from = 0;
    for (Group group : all) {
      if (some.contains(group)) {
        parts.add(sample.slice(from, from + share(group, some)));
      }
      from += group.sampleRows;
    }
    return Rows.concatenate(parts);
  }

  /** Whether the sample, as it is, stands for the whole table. */
  public boolean isInProportion() {
    return all.stream().allMatch(group -> share(group, all) == group.sampleRows);
  }

  /** A row's rounding in any group takes nothing from the others. */
  private static int share(Group group, List<Group> among) {
    double ratio =
        among.stream()
            .mapToDouble(other -> (other.sampleRows + 1.0) / (double) other.moments.n())
            .min()
            .orElseThrow();
    return (int) Math.min(group.sampleRows, Math.ceil(ratio * (double) group.moments.n()));
  }
}
