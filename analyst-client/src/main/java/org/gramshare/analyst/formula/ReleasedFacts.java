package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.ALIASED;
import static org.gramshare.shared.Reason.TERM_NOT_RELEASED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.text.Numbers;

/** What the releases tell of the real rows. */
final class ReleasedFacts implements RowFacts {
  private final List<SiteData> sites;
  private final Catalogue catalogue;
  private final Set<String> notes = new LinkedHashSet<>();

  ReleasedFacts(List<SiteData> sites, Catalogue catalogue) {
    this.sites = sites;
    this.catalogue = catalogue;
  }

  @Override
  public List<Double> knots(Expression term, String column, Knots asked) {
    if (asked.listed().isPresent()) {
      return asked.listed().get();
    }
    List<List<Double>> released =
        sites.stream()
            .flatMap(site -> site.schema().columns().stream())
            .flatMap(
                own ->
                    own.derivation() instanceof Derivation.Spline spline
                            && spline.input().equals(column)
                        ? Stream.of(spline.knots())
                        : Stream.empty())
            .distinct()
            .toList();
    List<Double> knots =
        released.stream()
            .filter(asked::describes)
            .findFirst()
            .orElseThrow(
                () ->
                    TERM_NOT_RELEASED
                        .error(
                            (released.isEmpty()
                                    ? "No spline of '%s' was released.".formatted(column)
                                    : "%.200s is not the spline that was released, whose knots are %s."
                                        .formatted(term, Knots.inR(released.get(0))))
                                + " Put it in a plan, or ask the custodian to add '- {spline: %s, knots: [...]}' under 'derived'."
                                    .formatted(column))
                        .with("column", column));
    notes.add(
        "%s has the knots that were released, %s, the first and last being its boundary knots."
            .formatted(term, Knots.inR(knots)));
    return knots;
  }

  /** Gram-Schmidt over the pooled real rows, whose sums of products of powers were released. */
  @Override
  public List<Polynomial> orthonormal(Expression term, List<Polynomial> powers) {

    List<Polynomial> done = new ArrayList<>();
    for (Polynomial power :
        Stream.concat(Stream.of(Polynomial.constant(1)), powers.stream()).toList()) {
      Polynomial rest = power;
      for (Polynomial earlier : done) {
        rest = rest.plus(-productSum(rest, earlier, term), earlier);
      }
      double squares = productSum(rest, rest, term);
      if (!(squares > 0)) {
        throw ALIASED
            .error(
                "%.200s has too high a degree for the values of its column. Lower it."
                    .formatted(term))
            .with("terms", List.of(term));
      }
      done.add(Polynomial.constant(0).plus(1 / Math.sqrt(squares), rest));
    }
    return done.subList(1, done.size());
  }

  @Override
  public Polynomial centred(Expression term, Polynomial number) {
    double mean = productSum(number, Polynomial.constant(1), term) / people();
    notes.add("%s subtracts the mean, %s.".formatted(term, Numbers.significant(mean, 6)));
    return number.plus(-mean, Polynomial.constant(1));
  }

  @Override
  public Polynomial scaled(Expression term, Polynomial number) {
    double size = Math.sqrt(productSum(number, number, term) / (people() - 1));
    if (!(size > 0)) {
      throw ALIASED
          .error("%.200s is constant. Leave it out.".formatted(term))
          .with("terms", List.of(term));
    }
    notes.add("%s divides by %s.".formatted(term, Numbers.significant(size, 6)));
    return Polynomial.constant(0).plus(1 / size, number);
  }

  @Override
  public Optional<Map<String, Polynomial>> valuesOf(String column) {
    return ValueIndicators.of(column, sites, catalogue);
  }

  private double people() {
    return (double) sites.stream().mapToLong(site -> site.moments().n()).sum();
  }

  private double productSum(Polynomial a, Polynomial b, Expression term) {
    List<Resolver> resolvers = sites.stream().map(site -> new Resolver(site, catalogue)).toList();
    return IntStream.range(0, sites.size())
        .mapToDouble(
            k ->
                resolvers
                    .get(k)
                    .resolve(a, term.toString())
                    .productSum(
                        resolvers.get(k).resolve(b, term.toString()), sites.get(k).moments()))
        .sum();
  }

  /** A sample lies within the range of its real rows, though it need not reach their ends. */
  @Override
  public boolean mayHave(String column, DoublePredicate beyond) {
    boolean seen =
        sites.stream()
            .anyMatch(
                site ->
                    Arrays.stream(site.sample().column(site.schema().indexOf(column)))
                        .anyMatch(beyond));
    if (beyond.test(-Double.MAX_VALUE) || beyond.test(Double.MAX_VALUE)) {
      notes.add(
          "Any value of %s beyond the outer breaks of cut() counts in the first or the last interval."
              .formatted(column));
    }
    return seen;
  }

  /** What the analyst should know of the facts that were used. */
  List<String> notes() {
    return List.copyOf(notes);
  }
}
