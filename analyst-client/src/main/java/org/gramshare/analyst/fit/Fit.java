package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.BAD_CONTRAST;
import static org.gramshare.shared.Reason.NO_LIKELIHOOD;
import static org.gramshare.shared.Reason.UNKNOWN_COEFFICIENT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;

/** A fitted model, with where its data came from. Immutable. */
public final class Fit {
  private final Glm model;
  private final Sites sites;
  private final Design design;
  private final SiteColumns own;
  private final Solution solution;
  private final List<Coefficient> coefficients;
  private final List<Warning> warnings;
  private final List<String> notes;

  /** It takes a fit of the null model, so it is found once, when it is asked for. */
  private final AtomicReference<Optional<Deviance>> deviance = new AtomicReference<>();

  /**
   * The test that all of a term's coefficients are zero.
   *
   * @param term the term, or "site" for the sites' intercepts
   * @param chiSquare the Wald statistic
   * @param degreesOfFreedom the number of coefficients
   * @param pValue from χ², or from F where a dispersion was estimated
   */
  public record WaldTest(String term, double chiSquare, int degreesOfFreedom, double pValue) {}

  /**
   * The mean outcome of people with given values, with its confidence interval.
   *
   * @param site whose intercept it uses, or empty text if there is only one
   * @param mean the mean, on the outcome's scale
   * @param low the interval's lower end
   * @param high the interval's upper end
   * @param linear the same on the scale of the linear predictor
   */
  public record Prediction(String site, double mean, double low, double high, Coefficient linear) {}

  /**
   * What R's summary of a linear model adds. All of it is exact, and the F test assumes constant
   * variance. With a private release all of it is noisy, and F allows for that.
   *
   * @param sigma the residual standard error
   * @param degreesOfFreedom the residual degrees of freedom
   * @param rSquared R²
   * @param adjustedRSquared adjusted R²
   * @param f the F statistic against the intercept alone; NaN for that model itself
   * @param pValue its p-value
   */
  public record Linear(
      double sigma,
      long degreesOfFreedom,
      double rSquared,
      double adjustedRSquared,
      double f,
      double pValue) {}

  /**
   * How well the model fits, as R reports it. A linear model's figures are exact. Any other's rest
   * on the samples, and can be a few units off: compare nested models by {@link Fit#drop1}.
   *
   * @param residual the deviance, which with a random intercept is −2 log-likelihood
   * @param ofNull that of the intercept alone, with any offset
   * @param degreesOfFreedom the residual degrees of freedom
   * @param aic Akaike's criterion
   */
  public record Deviance(
      double residual, OptionalDouble ofNull, long degreesOfFreedom, double aic) {}

  /**
   * The sites' random intercepts.
   *
   * @param deviation their standard deviation, on the scale of the linear predictor
   * @param bySite each one's most likely value, as in R's {@code ranef}
   */
  public record RandomIntercept(double deviation, Map<String, Double> bySite) {
    /** Copies the map. */
    public RandomIntercept {
      bySite = Collections.unmodifiableMap(new LinkedHashMap<>(bySite));
    }
  }

  Fit(
      Glm model,
      Sites sites,
      Design design,
      SiteColumns own,
      Solution solution,
      List<Warning> warnings,
      List<String> notes) {
    this.model = model;
    this.sites = sites;
    this.design = design;
    this.own = own;
    this.solution = solution;
    this.coefficients = solution.estimates().coefficients(model.level());
    this.warnings = warnings;
    this.notes = notes;
  }

  /** The model that was fitted. */
  public Glm model() {
    return model;
  }

  /**
   * The coefficients, named and ordered as in R. Site intercepts come last, as differences from the
   * first site. A Cox model has no intercept.
   */
  public List<Coefficient> coefficients() {
    return coefficients;
  }

  /** The coefficients of the formula's terms, without any intercept. */
  public List<Coefficient> effects() {
    return design.names().stream().skip(1).map(this::coefficient).toList();
  }

  /**
   * One coefficient.
   *
   * @throws GramshareException if there is none of that name
   */
  public Coefficient coefficient(String term) {
    return coefficients.get(indexOf(term));
  }

  /** The coefficients' covariance matrix, in their order. */
  public double[][] covariance() {
    return solution.estimates().covariance().getData();
  }

  /**
   * A weighted sum of coefficients, such as {@code stageIII - stageII} or {@code 10 * age}.
   *
   * @throws GramshareException if it is not such a sum, names an unknown coefficient, or is zero
   */
  public Coefficient contrast(String sum) {
    return contrast(sum, Formula.parseContrast(sum));
  }

  /**
   * A weighted sum of coefficients, given by their names.
   *
   * @throws GramshareException if a name is unknown, or the weights are all zero or not finite
   */
  public Coefficient contrast(String name, Map<String, Double> weights) {
    double[] vector = new double[coefficients.size()];
    weights.forEach(
        (term, weight) ->
            vector[
                    indexOf(
                        term.equals("Intercept") && !solution.estimates().names().contains(term)
                            ? Design.INTERCEPT
                            : term)] +=
                weight);
    if (Arrays.stream(vector).allMatch(weight -> weight == 0)
        || !Arrays.stream(vector).allMatch(Double::isFinite)) {
      throw BAD_CONTRAST.error(
          "The contrast '" + name + "' needs finite weights that are not all zero.");
    }
    return solution.estimates().combine(name, vector, 0, model.level());
  }

  /**
   * For each coefficient of the formula but the intercept, the sites that inform it. A site does
   * not if it lacks the level, or had to merge it or all that it could be compared with.
   */
  public Map<String, List<String>> informingSites() {
    return own.informing(design.names());
  }

  /** A joint test for each term but the intercept, and one for the sites' intercepts. */
  public List<WaldTest> waldTests() {
    Map<String, List<Integer>> terms = new LinkedHashMap<>();
    List<String> labels = design.terms();

    for (int j = 0; j < coefficients.size(); j++) {
      int column = design.names().indexOf(coefficients.get(j).term());
      if (column != 0) {
        terms
            .computeIfAbsent(
                column > 0 ? labels.get(column) : labels.contains("site") ? "(site)" : "site",
                unused -> new ArrayList<>())
            .add(j);
      }
    }
    return terms.entrySet().stream()
        .map(
            term ->
                solution
                    .estimates()
                    .waldTest(term.getKey(), term.getValue().stream().mapToInt(j -> j).toArray()))
        .toList();
  }

  /**
   * The test that some coefficients are all zero.
   *
   * @throws GramshareException if there are none, or a name is unknown
   */
  public WaldTest waldTest(List<String> terms) {
    if (terms.isEmpty()) {
      throw BAD_CONTRAST.error("A test needs at least one coefficient.");
    }
    return solution
        .estimates()
        .waldTest(
            String.join(", ", terms), terms.stream().mapToInt(this::indexOf).distinct().toArray());
  }

  /**
   * The mean for given values of the measured columns: numbers, or levels by name. One for each
   * site's intercept.
   *
   * @throws GramshareException if a value is missing or unusable, a column or level is unknown, or
   *     the interval leaves the link's range
   */
  public List<Prediction> predict(Map<String, ?> values) {

    Predictor predictor = predictor();
    return predictor.intercepts().stream().map(site -> predictor.predict(values, site)).toList();
  }

  /** For predictions at one site. */
  @Internal
  public Predictor predictor() {
    return new Predictor(model, design, own, solution.estimates());
  }

  /** The real rows behind the fit, over all sites. A private release's count is noisy. */
  public long n() {
    return sites.data().stream().mapToLong(site -> site.moments().n()).sum();
  }

  /** Each site's name, moments and sample. */
  public List<SiteData> sites() {
    return sites.data();
  }

  /** The release behind each site, in the same order. Empty if the fit is on unverified data. */
  public List<Release> releases() {
    return sites.releases();
  }

  /** The real rows' events, over all sites, if the outcome is yes or no, or a time to an event. */
  public OptionalLong events() {
    return event().isEmpty()
        ? OptionalLong.empty()
        : OptionalLong.of(
            sites.data().stream()
                .mapToLong(site -> design.at(site).outcome().count(site.moments()))
                .sum());
  }

  /** The outcome's name. For a Cox model it is the event's. */
  public String outcome() {
    return design.outcome().column().name();
  }

  /** For a yes/no outcome, the level that counts as the event. */
  public Optional<String> event() {
    return design.outcome().event();
  }

  /**
   * What exp(coefficient) is: an odds, risk, rate, hazard or mean ratio. Empty if it has no such
   * meaning.
   */
  public Optional<String> ratioName() {
    Link link = model.family().link();
    if (link.equals(Link.LOG) && !model.family().isCox()) {
      boolean counts =
          Set.of(Family.Distribution.POISSON, Family.Distribution.QUASIPOISSON)
              .contains(model.family().distribution());
      return Optional.of(event().isPresent() ? "Risk ratio" : counts ? "Rate ratio" : "Mean ratio");
    }
    return link.equals(Link.LOGIT)
        ? Optional.of("Odds ratio")
        : link.equals(Link.CLOGLOG) || model.family().isCox()
            ? Optional.of("Hazard ratio")
            : Optional.empty();
  }

  /**
   * How the variance due to synthesis was found. Empty where there is none, as in linear
   * regression.
   */
  public Optional<Glm.Variance> variance() {
    return solution.method();
  }

  /**
   * The estimated dispersion φ, if the standard errors use one. Then the statistics are t, and
   * otherwise z.
   */
  public OptionalDouble dispersion() {
    return solution.dispersion();
  }

  /**
   * The number of imputations whose fits were combined by Rubin's rules. It is 1 if none differ in
   * the model's columns.
   */
  public int imputations() {
    return solution.imputations();
  }

  /**
   * Present if the formula has {@code (1 | site)}. Then a prediction is for a site whose own is
   * zero.
   */
  public Optional<RandomIntercept> randomIntercept() {
    return solution.random();
  }

  /** σ, R² and F, for a linear model with no random intercept and no imputations. */
  public Optional<Linear> linear() {
    return model.family().isLinear() && solution.random().isEmpty() && imputations() == 1
        ? Optional.of(solution.means().linear(solution.estimates()))
        : Optional.empty();
  }

  /**
   * The deviance and AIC of a linear model or a yes/no outcome, under a canonical link, on exact
   * releases.
   */
  public Optional<Deviance> deviance() {
    return deviance.updateAndGet(
        known -> known != null ? known : likelihood().flatMap(Likelihood::deviance));
  }

  /**
   * Tests each term by fitting the model without it.
   *
   * @throws GramshareException if the model or its releases have no likelihood
   */
  public LikelihoodRatios drop1() {
    return LikelihoodRatios.of(
        this,
        likelihood()
            .orElseThrow(
                () ->
                    NO_LIKELIHOOD.error(
                        "There is no likelihood to compare. It takes the corrected estimator, a family with its usual link, and exact releases: not private, imputed or a consortium's. Fit without asking for it, and use the Wald tests that are then printed.")),
        Stream.concat(design.terms().stream(), own.terms(design).stream()).toList());
  }

  private Optional<Likelihood> likelihood() {
    return solution.likelihood().filter(unused -> sites.strata().isEmpty());
  }

  /** Trouble that bears on the estimates or their intervals. */
  public List<String> warnings() {
    return warnings.stream().map(Warning::message).toList();
  }

  /** The same warnings, each with its reason and fields. */
  public List<Warning> warningDetails() {
    return warnings;
  }

  /** Other things to know when reading the fit. */
  public List<String> notes() {
    return notes;
  }

  /** The fit as text, in the manner of R's {@code summary(glm)}, with its warnings. */
  public String summary() {
    return Summary.withWarnings(this);
  }

  /**
   * The guarantee of each site whose release is private, by name. Their noise is in every standard
   * error.
   */
  public Map<String, Guarantee> guarantees() {
    Map<String, Guarantee> guarantees = new LinkedHashMap<>();
    sites
        .data()
        .forEach(
            site -> site.moments().guarantee().ifPresent(own -> guarantees.put(site.site(), own)));
    return Collections.unmodifiableMap(guarantees);
  }

  /**
   * What each row of a site counts for, by name. All are 1, unless some releases are noisier than
   * others.
   */
  public Map<String, Double> siteWeights() {
    Map<String, Double> weights = new LinkedHashMap<>();
    own.sites().forEach(site -> weights.put(site.name(), site.weight()));
    return Collections.unmodifiableMap(weights);
  }

  Solution solution() {
    return solution;
  }

  /** The strata, if the fit is on a consortium's release. */
  @Internal
  public Optional<Strata> strata() {
    return sites.strata();
  }

  /** The formula as it was matched to the sites. */
  @Internal
  public Design design() {
    return design;
  }

  private int indexOf(String term) {
    int index =
        solution
            .estimates()
            .names()
            .indexOf(solution.estimates().names().contains(term) ? term : "`" + term + "`");
    if (index < 0) {
      throw UNKNOWN_COEFFICIENT
          .error(
              "There is no coefficient '%s'. They are: %s. Put backticks around an odd name."
                  .formatted(term, String.join(", ", solution.estimates().names())))
          .with("term", term);
    }
    return index;
  }
}
