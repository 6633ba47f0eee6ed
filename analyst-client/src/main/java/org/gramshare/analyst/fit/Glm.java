package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.UNSUPPORTED_TERM;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gramshare.analyst.bootstrap.Bootstrap;
import org.gramshare.analyst.bootstrap.BootstrapVersion;
import org.gramshare.analyst.bootstrap.GramDraw;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Ties;
import org.gramshare.shared.plan.PlannedModel;

/**
 * A model, and how to estimate it. Immutable: each setting returns a new one.
 *
 * <p>It solves Σₖ nₖ Lₖ'(tₖ − meanₖ[μ(x'γₖ) x]) = 0 over the sites, where t is the real X'y/n and
 * the mean is over the aligned sample. With {@link Family#cox} it solves the partial likelihood's
 * equation instead. The same inputs give the same fit on any number of threads.
 */
public final class Glm {
  /** With fewer, the standard error due to synthesis is itself uncertain by over a sixth. */
  private static final int FEWEST_DRAWS = 20;

  /** With these it is known to 0.2%, and more would only take time and memory. */
  private static final int MOST_DRAWS = 100_000;

  /** The part of the variance that the real rows would have too. */
  public enum StandardErrors {
    /** From the family's variance function. The default for logistic, linear and Cox regression. */
    MODEL,
    /** The sandwich (HC0). The default for everything else, Poisson included. */
    ROBUST
  }

  /** How the part of the variance due to synthesis is found. */
  public enum Variance {
    /** Keret and Shojaie's Algorithm 1. The default, for the models that have it. */
    BOOTSTRAP,
    /** A closed form from each row's influence, in one pass. */
    ANALYTIC
  }

  /** Which estimating equation is solved. */
  public enum Estimator {
    /** The sample is aligned to the Gram matrix. The default, and the one to report. */
    CORRECTED,
    /** The corrected equation on the sample as it is. Its variance is in closed form. */
    UNALIGNED,
    /**
     * From X'y alone (the paper's Remark 1). Much less efficient. Its variance is in closed form.
     */
    XTY_ONLY,
    /** The sample taken for real rows. Biased, with invalid intervals: for comparison only. */
    NAIVE;

    /** The name on the command line. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Formula formula;
  private final Family family;
  private StandardErrors standardErrors;
  private Variance variance = Variance.BOOTSTRAP;
  private Estimator estimator = Estimator.CORRECTED;
  private int draws = 1_000;
  private long seed = 1;
  private double level = 0.95;
  private boolean commonIntercept;
  private Ties ties = Ties.EFRON;
  private Optional<String> subset = Optional.empty();
  private BootstrapVersion bootstrapVersion = BootstrapVersion.V2;
  private GramDraw gramDraw = GramDraw.WISHART;
  private Conventions conventions = Conventions.CURRENT;

  private Glm(Formula formula, Family family) {
    this.formula = formula;
    this.family = family;
    this.standardErrors = family.isRobustByDefault() ? StandardErrors.ROBUST : StandardErrors.MODEL;
  }

  /**
   * The model with an R formula, such as {@code died ~ age + stage + offset(log_years)}.
   *
   * @throws GramshareException if the formula is malformed, or over a limit
   */
  public static Glm of(String formula, Family family) {
    return new Glm(Formula.parse(formula), family);
  }

  /** The answer to whoever asks for case weights. */
  @Internal
  public static GramshareException noWeights() {
    return UNSUPPORTED_TERM.error(
        "Case weights are not supported, because a Gram matrix is summed without them. Adjust for the columns that the weights are made from. For time at risk, use offset(log(time)).");
  }

  private Glm with(Consumer<Glm> change) {
    Glm copy = new Glm(formula, family);
    copy.standardErrors = standardErrors;
    copy.variance = variance;
    copy.estimator = estimator;
    copy.draws = draws;
    copy.seed = seed;
    copy.level = level;
    copy.commonIntercept = commonIntercept;
    copy.ties = ties;
    copy.subset = subset;
    copy.bootstrapVersion = bootstrapVersion;
    copy.gramDraw = gramDraw;
    copy.conventions = conventions;
    change.accept(copy);
    return copy;
  }

  /**
   * Chooses model-based or robust standard errors.
   *
   * @throws GramshareException if model-based ones are asked of a mean-only model
   */
  public Glm standardErrors(StandardErrors kind) {
    if (kind == StandardErrors.MODEL && family.distribution() == Family.Distribution.MEAN_ONLY) {
      throw BAD_OPTION.error(
          "A mean-only model has no variance function. Use robust standard errors, or the gaussian family.");
    }
    return with(copy -> copy.standardErrors = kind);
  }

  /** The kind of standard errors. */
  public StandardErrors standardErrors() {
    return standardErrors;
  }

  /** Chooses the bootstrap or the closed form. */
  public Glm variance(Variance method) {
    return with(copy -> copy.variance = method);
  }

  /** Chooses one of the paper's other estimators. */
  public Glm estimator(Estimator kind) {
    return with(copy -> copy.estimator = kind);
  }

  /** The estimator. */
  public Estimator estimator() {
    return estimator;
  }

  /**
   * Sets the number of bootstrap draws, by default 1,000.
   *
   * @throws GramshareException unless the count is from 20 to 100,000
   */
  public Glm draws(int count) {
    if (count < FEWEST_DRAWS || count > MOST_DRAWS) {
      throw BAD_OPTION.error("The bootstrap needs from 20 to 100,000 draws, not " + count + ".");
    }
    return with(copy -> copy.draws = count);
  }

  /** The number of bootstrap draws. */
  public int draws() {
    return draws;
  }

  /** Sets the bootstrap's seed, by default 1. */
  public Glm seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** The bootstrap's seed. */
  public long seed() {
    return seed;
  }

  /**
   * Sets the confidence level, by default 0.95.
   *
   * @throws GramshareException unless it is between 0 and 1
   */
  public Glm level(double confidence) {
    if (!(confidence > 0 && confidence < 1)) {
      throw BAD_OPTION.error(
          "The level must be between 0 and 1, such as 0.95, not " + confidence + ".");
    }
    return with(copy -> copy.level = confidence);
  }

  /** The confidence level. */
  public double level() {
    return level;
  }

  /** Chooses one intercept for all sites. By default each has its own. */
  public Glm commonIntercept(boolean common) {
    return with(copy -> copy.commonIntercept = common);
  }

  /**
   * Chooses how a Cox model treats events at the same time, by default as Efron does.
   *
   * @throws GramshareException if the family is another
   */
  public Glm ties(Ties method) {
    if (!family.isCox()) {
      throw BAD_OPTION.error("Only a Cox model has ties.");
    }
    return with(copy -> copy.ties = method);
  }

  /** How a Cox model treats events at the same time. */
  public Ties ties() {
    return ties;
  }

  /**
   * Fits only the people who meet a condition, such as {@code sex == "F"}. Each release must have
   * been made by that column.
   *
   * @throws GramshareException if it is not one comparison
   */
  public Glm subset(String condition) {
    String spelled = Formula.ofCondition(condition).toString();
    return with(copy -> copy.subset = Optional.of(spelled));
  }

  /** The condition that people must meet, as R prints it. */
  public Optional<String> subset() {
    return subset;
  }

  /** The family. */
  public Family family() {
    return family;
  }

  /** The formula's text. */
  public String formula() {
    return formula.toString();
  }

  /**
   * Fits on one or more verified releases.
   *
   * @throws GramshareException as {@link #fit(List)} does
   */
  public Fit fit(Release... releases) {
    return fit(List.of(releases));
  }

  /**
   * Fits on one or more verified releases.
   *
   * @throws GramshareException of kind {@code BAD_INPUT} if there is no release, a dataset is given
   *     twice, or the formula or the family does not suit the releases; of kind {@code
   *     NOT_ESTIMABLE} if terms are aliased or separate the outcome, or for any other reason there
   *     is no estimate with an interval
   */
  public Fit fit(List<Release> releases) {
    return Estimation.of(this, Sites.of(releases)).fit();
  }

  /**
   * Fits each release by itself, for a meta-analysis.
   *
   * @throws GramshareException if the formula or the family does not suit the releases. A site that
   *     cannot be fitted alone is only warned of
   */
  public SiteFits fitEachSite(List<Release> releases) {
    return Estimation.of(this, Sites.of(releases)).fitEachSite();
  }

  /**
   * Fits each group of releases that were all made by one column, and tests whether effects differ.
   *
   * @throws GramshareException if they were not, or as {@link #fit(List)} does in some group
   */
  public GroupFits fitEachGroup(List<Release> releases) {
    return GroupFits.of(this, Sites.of(releases));
  }

  /**
   * Fits on plain moments and synthetic rows, for which nothing vouches.
   *
   * @throws GramshareException as {@link #fit(List)} does
   */
  public Fit fitUnverified(List<SiteData> sites) {
    return Estimation.of(this, Sites.unverified(sites, false)).fit();
  }

  /**
   * The same on a consortium's plain sum.
   *
   * @throws GramshareException as {@link #fit(List)} does
   */
  @Internal
  public Fit fitUnverified(SiteData sum, Strata strata) {
    return Estimation.of(this, new Sites(List.of(sum), List.of(), false, Optional.of(strata)))
        .fit();
  }

  /**
   * As {@link #fitEachSite}, on plain moments and synthetic rows.
   *
   * @throws GramshareException as {@link #fitEachSite} does
   */
  public SiteFits fitEachSiteUnverified(List<SiteData> sites) {
    return Estimation.of(this, Sites.unverified(sites, false)).fitEachSite();
  }

  /**
   * The paper's data compression: the moments of a large table, and a simple random sample of its
   * own real rows. The variance is in closed form. With every row as the sample, this is the
   * ordinary fit.
   *
   * @throws GramshareException as {@link #fit(List)} does, or if a sample has more rows than its
   *     table
   */
  public Fit fitSubsample(List<SiteData> sites) {
    return Estimation.of(this, Sites.unverified(sites, true)).fit();
  }

  /** Chooses an older version's rules, to check what that version stored. */
  @Internal
  public Glm conventions(Conventions rules) {
    return with(copy -> copy.conventions = rules);
  }

  /**
   * Chooses the bootstrap's version, so that a stored study gets the draws that it was run with.
   */
  @Internal
  public Glm bootstrapVersion(BootstrapVersion version) {
    return with(copy -> copy.bootstrapVersion = version);
  }

  /** This model as a plan records it. Only the settings that are not the defaults are listed. */
  @Internal
  public PlannedModel asPlanned(String name, List<String> sites, List<String> needs) {
    List<String> usual = new Glm(formula, family).settings();
    return new PlannedModel(
        name,
        formula.canonical(),
        PlannedModel.textOf(family),
        settings().stream().filter(setting -> !usual.contains(setting)).toList(),
        sites,
        needs);
  }

  private List<String> settings() {
    return Stream.concat(
            Stream.of(
                    "common-intercept: " + commonIntercept,
                    "draws: " + draws,
                    "estimator: " + estimator,
                    "level: " + level,
                    "se: " + standardErrors,
                    "seed: " + seed,
                    "ties: " + ties,
                    "variance: " + variance)
                .map(setting -> setting.toLowerCase(Locale.ROOT)),
            subset.map(condition -> "subset: " + condition).stream())
        .sorted()
        .toList();
  }

  /** The same with one imputation's share of the draws, and a seed of its own. */
  Glm forImputation(int index, int count) {
    return draws(Math.max(FEWEST_DRAWS, (draws + count - 1) / count))
        .seed(new SplittableRandom(seed + index).nextLong());
  }

  Conventions conventions() {
    return conventions;
  }

  Formula parsed() {
    return formula;
  }

  /** How the variance due to synthesis is found, for the models that have a choice. */
  public Variance variance() {
    return variance;
  }

  /** Whether all sites have one intercept. */
  @Internal
  public boolean hasCommonIntercept() {
    return commonIntercept;
  }

  Bootstrap bootstrap() {
    return new Bootstrap(bootstrapVersion, draws, seed, gramDraw);
  }

  Glm gramDraw(GramDraw law) {
    return with(copy -> copy.gramDraw = law);
  }
}
