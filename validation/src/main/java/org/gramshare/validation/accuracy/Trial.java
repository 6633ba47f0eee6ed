package org.gramshare.validation.accuracy;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.node.Submission;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.text.Setting;
import org.gramshare.validation.harness.RealRows;

/** One real table under the default policy, after the remedies that the product itself suggests. */
public final class Trial implements AutoCloseable {

  private final RealTable table;
  private final Dataset dataset;
  private final DatasetSpec spec;
  private final String remedies;
  private final SiteData real;

  /** Distances from the real fit in its standard errors, and what the sample gives away. */
  public record Measures(
      SiteData released,
      double declared,
      double half,
      double smaller,
      double gramAuc,
      long rareCopies,
      double membership) {}

  private Trial(RealTable table, Dataset dataset, DatasetSpec spec, String remedies) {
    this.table = table;
    this.dataset = dataset;
    this.spec = spec;
    this.remedies = remedies;
    this.real = RealRows.of(table.name(), dataset);
  }

  /** Applies remedies, as {@code publish --fix} does, until the policy allows the release. */
  public static Trial of(RealTable table, SplittableRandom random) {
    DatasetSpec spec = DatasetSpec.of(Setting.parse("the spec", new StringReader(table.spec())));
    Preparation prepared =
        Preparation.of(
            new Submission(
                "trial",
                table.file().toString(),
                spec,
                unused -> new SampleOrigin.BuiltIn(),
                rows -> {},
                Optional.of(remedy -> {}),
                List.of()),
            Policy.defaults(),
            List.of(),
            random);
    return new Trial(table, prepared.dataset(), spec, Remedy.lines(prepared.applied()));
  }

  private static Draft draft(
      Table rows, DatasetSpec spec, SampleOrigin origin, SplittableRandom random) {
    return Draft.of(
        new Draft.Request("trial", rows, spec, Changes.NONE, origin),
        Policy.defaults(),
        List.of(),
        random);
  }

  /** The lines that the spec needed. */
  public String remedies() {
    return remedies;
  }

  /** The real rows. */
  public SiteData real() {
    return real;
  }

  /** Makes a release with the built-in generator, and measures it. */
  public Measures measure(SplittableRandom random) {
    return measure(new SampleOrigin.BuiltIn(), random);
  }

  /**
   * Makes a release and measures it. Membership needs a second one, made without a random fifth of
   * the rows.
   */
  public Measures measure(SampleOrigin origin, SplittableRandom random) {
    Draft draft = draft(dataset, spec, origin, random);
    Rows sample =
        draft
            .review()
            .approve(draft.disclosure())
            .orElseThrow(
                () -> new IllegalStateException(draft.review().findings().violations().toString()))
            .sample();
    SiteData released = new SiteData(real.site(), real.moments(), sample);
    List<String> all =
        new ArrayList<>(
            real.schema().columns().stream()
                .map(Column::name)
                .filter(name -> !name.equals(table.outcome()))
                .toList());
    double declared = distance(table, all, List.of(released), List.of(real));
    Collections.shuffle(all, new Random(random.nextLong()));
    double half =
        distance(table, all.subList(0, (all.size() + 1) / 2), List.of(released), List.of(real));
    int n = real.sample().count();
    int[] order = random.ints(0, n).distinct().limit(n).toArray();
    Rows members = real.sample().select(Arrays.copyOfRange(order, n / 5, n));
    Rows ofMembers = draft(Table.of(members), spec, origin, random).review().sample().orElseThrow();
    return new Measures(
        released,
        declared,
        half,
        draft.fidelity().get(0).largestOfSmaller().orElseThrow(),
        draft.review().findings().measure(Limit.MAX_GRAM_AUC).orElseThrow(),
        Attacks.rareCopies(sample, real.sample()),
        Attacks.membership(
            members.slice(0, n / 5),
            real.sample().select(Arrays.copyOf(order, n / 5)),
            ofMembers,
            real.moments()));
  }

  /** The largest distance of a model's corrected fit from its real one. */
  public static double distance(
      RealTable table, List<String> terms, List<SiteData> released, List<SiteData> real) {
    return RealRows.distance(
        table.model(terms).fitUnverified(released), table.model(terms).fitSubsample(real));
  }

  /** The corrected fit's standard errors over the real fit's, for the declared model. */
  public static DoubleStream errorRatios(
      RealTable table, List<SiteData> released, List<SiteData> real) {
    Fit corrected =
        table.model(List.of(".")).variance(Glm.Variance.BOOTSTRAP).fitUnverified(released);
    return table.model(List.of(".")).fitSubsample(real).coefficients().stream()
        .mapToDouble(
            truth -> corrected.coefficient(truth.term()).standardError() / truth.standardError());
  }

  @Override
  public void close() {
    dataset.close();
  }
}
