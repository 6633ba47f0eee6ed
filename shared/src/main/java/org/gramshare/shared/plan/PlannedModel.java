package org.gramshare.shared.plan;

import java.util.List;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;

/**
 * A model that the analyst fixed in a plan.
 *
 * @param formula spelled as R prints it, so that spacing does not make it another
 * @param options its other settings, each "key: value", in the order of the keys
 * @param sites the nodes that it is fitted on, or none for all
 * @param needs the columns and terms without which a site cannot join it
 */
public record PlannedModel(
    String name,
    String formula,
    String family,
    List<String> options,
    List<String> sites,
    List<String> needs) {
  /**
   * Checks the name.
   *
   * @throws GramshareException if it cannot be a name
   */
  public PlannedModel {
    Names.check("a model", name);
    options = List.copyOf(options);
    sites = List.copyOf(sites);
    needs = List.copyOf(needs);
  }

  /** How a plan records a family. */
  public static String textOf(Family family) {
    return family.distribution() + ", " + family.link() + " link";
  }

  /** Whether its link is the identity. */
  public boolean isLinear() {
    return family.endsWith(", " + Link.IDENTITY + " link");
  }

  /** Whether both are one analysis, whatever their names and their sites. */
  public boolean isSameAs(PlannedModel other) {
    return formula.equals(other.formula)
        && family.equals(other.family)
        && options.equals(other.options);
  }
}
