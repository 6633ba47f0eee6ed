package org.gramshare.analyst.fit;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.NO_GROUPS;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Catalogue;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.RealMatrix;

/**
 * A model in each group of the releases' {@code by}, and Wald tests of whether its effects differ.
 * Immutable.
 */
public final class GroupFits {
  /** The name of the test of all the terms together. */
  public static final String ALL = "(all terms)";

  private final String column;
  private final Map<String, Fit> byLevel;

  private GroupFits(String column, Map<String, Fit> byLevel) {
    this.column = column;
    this.byLevel = Collections.unmodifiableMap(byLevel);
  }

  static GroupFits of(Glm model, Sites sites) {
    if (model.subset().isPresent()) {
      throw BAD_OPTION.error("Fitting each group does not go with a subset.");
    }
    String column =
        sites.releases().stream()
            .flatMap(release -> release.groups().stream())
            .map(Groups::column)
            .findFirst()
            .orElseThrow(
                () ->
                    NO_GROUPS.error(
                        "No release is in groups. Ask the custodians to publish with '--by FACTOR', or put 'by' in a plan."));
    Formula alone = Formula.parse(Formula.quote(column) + " ~ 1");
    Catalogue catalogue =
        Design.of(alone, sites.data(), new Plans(sites).levels(alone), Conventions.CURRENT)
            .catalogue();
    Map<String, Fit> fits = new LinkedHashMap<>();
    for (String level :
        catalogue.column(column).isFactor()
            ? catalogue.column(column).levels()
            : List.of("0", "1")) {
      String members =
          catalogue
              .planned(column)
              .map(planned -> planned.membersOf(level))
              .orElse(List.of(level))
              .stream()
              .map(member -> member.contains("\"") ? "'" + member + "'" : '"' + member + '"')
              .collect(joining(", "));
      try {
        fits.put(
            level,
            Estimation.of(model.subset(Formula.quote(column) + " %in% c(" + members + ")"), sites)
                .fit());
      } catch (GramshareException e) {
        throw e.kind() == GramshareException.Kind.NOT_ESTIMABLE
            ? e.restated(in(column, level) + e.getMessage()).with("level", level)
            : e;
      }
    }
    return new GroupFits(column, fits);
  }

  private static String in(String column, String level) {
    return "In the group " + Groups.title(column, level) + ": ";
  }

  /** The column that makes the groups. */
  public String column() {
    return column;
  }

  /** Each group's fit, by its level. */
  public Map<String, Fit> byLevel() {
    return byLevel;
  }

  /**
   * For each term, the test that its effects are the same in every group, and then {@link #ALL}. A
   * factor of which some group lacks a level has none, since its effects are not alike.
   */
  public List<Fit.WaldTest> differences() {
    Design first = byLevel.values().iterator().next().design();
    List<String> terms =
        first.terms().stream()
            .skip(1)
            .distinct()
            .filter(
                term ->
                    byLevel.values().stream()
                        .allMatch(fit -> namesOf(fit.design(), term).equals(namesOf(first, term))))
            .toList();
    Stream<Fit.WaldTest> each = terms.stream().map(term -> test(term, namesOf(first, term)));
    return terms.size() < 2
        ? each.toList()
        : Stream.concat(
                each,
                Stream.of(
                    test(
                        ALL,
                        terms.stream().flatMap(term -> namesOf(first, term).stream()).toList())))
            .toList();
  }

  private static List<String> namesOf(Design design, String term) {
    return IntStream.range(0, design.names().size())
        .filter(j -> design.terms().get(j).equals(term))
        .mapToObj(design.names()::get)
        .toList();
  }

  /** The groups share nobody, so it is Σ (β − β̄)'V⁻¹(β − β̄), about their weighted mean β̄. */
  private Fit.WaldTest test(String term, List<String> names) {
    List<Estimates> groups =
        byLevel.values().stream().map(fit -> fit.solution().estimates().inOrder(names)).toList();
    List<RealMatrix> precisions =
        groups.stream().map(group -> Matrices.inverse(group.covariance().getData())).toList();
    double[] weighted = new double[names.size()];
    IntStream.range(0, groups.size())
        .forEach(
            g -> Kernels.addScaled(weighted, 1, precisions.get(g).operate(groups.get(g).values())));
    double[] mean =
        Cholesky.of(precisions.stream().reduce(RealMatrix::add).orElseThrow().getData(), 0)
            .solve(weighted);
    double chiSquare =
        IntStream.range(0, groups.size())
            .mapToDouble(
                g -> {
                  double[] difference = Kernels.minus(groups.get(g).values(), mean);
                  return Kernels.dot(difference, precisions.get(g).operate(difference));
                })
            .sum();
    int degrees = (groups.size() - 1) * names.size();
    return new Fit.WaldTest(
        term,
        chiSquare,
        degrees,
        Reference.upperTail(chiSquare, degrees, Double.POSITIVE_INFINITY));
  }

  /** The groups' warnings, each with its group's name. */
  public List<Warning> warningDetails() {
    return byLevel.entrySet().stream()
        .flatMap(
            group ->
                group.getValue().warningDetails().stream()
                    .map(
                        warning ->
                            new Warning(
                                warning.reason(),
                                in(column, group.getKey()) + warning.message(),
                                warning.fields())))
        .toList();
  }
}
