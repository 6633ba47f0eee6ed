package org.gramshare.validation.accuracy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;

/**
 * A simulated table of 300 to 5,000 rows, with correlated columns and the outcome {@code died}.
 *
 * @param rows as many people again as the table has: the first half are its members
 */
public record VariedTable(Rows rows) {
  /**
   * Draws tables until one passes the rules on the Gram matrix.
   *
   * @param categorical the share of its covariates that are flags or factors
   */
  public static VariedTable draw(double categorical, SplittableRandom random) {
    while (true) {
      VariedTable table = new VariedTable(rows(categorical, random));
      Rows members = table.members();
      Proposal proposal =
          new Proposal(
              "trial",
              Table.of(members),
              members,
              Changes.NONE,
              Set.of("died"),
              1,
              members.count(),
              List.of());
      if (Review.of(proposal, Policy.defaults()).findings().violations().isEmpty()) {
        return table;
      }
    }
  }

  private static Rows rows(double categorical, SplittableRandom random) {
    int people = 2 * (int) Math.round(300 * Math.pow(5_000 / 300.0, random.nextDouble()));
    int covariates = random.nextInt(2, 15);
    double[] frailty = DoubleStream.generate(random::nextGaussian).limit(people).toArray();
    List<Column> columns = new ArrayList<>();
    double[][] values = new double[covariates + 1][];
    double[] risk = new double[people];
    for (int j = 0; j < covariates; j++) {
      double tie = 0.7 * random.nextDouble();
      double[] latent =
          Arrays.stream(frailty)
              .map(own -> tie * own + Math.sqrt(1 - tie * tie) * random.nextGaussian())
              .toArray();
      Kernels.addScaled(risk, 0.3 * random.nextGaussian(), latent);
      boolean isCategory = j < Math.round(categorical * covariates);
      int levels = isCategory ? List.of(2, 2, 2, 3, 4, 6).get(random.nextInt(6)) : 0;
      values[j] =
          Arrays.stream(latent)
              .map(isCategory ? category(levels, random) : number(random))
              .toArray();
      columns.add(
          levels > 2
              ? Column.factor(
                  "x" + j, IntStream.range(0, levels).mapToObj(level -> "level" + level).toList())
              : Column.describing("x" + j, values[j]));
    }
    double base = -2 * random.nextDouble();
    values[covariates] =
        Arrays.stream(risk)
            .map(eta -> random.nextDouble() < Link.LOGIT.mean(base + eta) ? 1 : 0)
            .toArray();
    columns.add(Column.describing("died", values[covariates]));
    return Rows.of(new Schema(columns), values);
  }

  private static DoubleUnaryOperator category(int levels, SplittableRandom random) {
    double skew = 1 + 3 * random.nextDouble() / (levels - 1);
    return latent ->
        Math.min(levels - 1, Math.floor(levels * Math.pow(Link.PROBIT.mean(latent), skew)));
  }

  /** An age, a rounded laboratory value, a count, a short score, or an unrounded measure. */
  private static DoubleUnaryOperator number(SplittableRandom random) {
    return switch (random.nextInt(5)) {
      case 0 -> latent -> Math.rint(62 + 14 * latent);
      case 1 -> latent -> Math.rint(10 * Math.exp(0.5 + 0.5 * latent)) / 10;
      case 2 -> latent -> Math.floor(Math.exp(0.7 * latent));
      case 3 -> latent -> Math.rint(10 * Link.PROBIT.mean(latent));
      default -> latent -> latent;
    };
  }

  /** The table's own rows. */
  public Rows members() {
    return rows.slice(0, rows.count() / 2);
  }

  /** What publishing makes of it under the default policy. */
  public Draft draft(SplittableRandom random) {
    return Draft.of(
        new Draft.Request(
            "trial",
            Table.of(members()),
            new DatasetSpec().outcome("died"),
            Changes.NONE,
            new SampleOrigin.BuiltIn()),
        Policy.defaults(),
        List.of(),
        random);
  }

  /** The AUC of nearness to a sample, against the people who are not in the table. */
  public double membership(Rows sample) {
    return Attacks.membership(
        members(), rows.slice(rows.count() / 2, rows.count()), sample, Moments.of(members()));
  }
}
