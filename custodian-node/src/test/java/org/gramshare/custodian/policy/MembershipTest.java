package org.gramshare.custodian.policy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.custodian.Tables.broken;
import static org.gramshare.custodian.Tables.draft;
import static org.gramshare.custodian.policy.Leaks.CART;
import static org.gramshare.custodian.policy.Leaks.without;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.spi.Generator;
import org.gramshare.custodian.synthesis.Cart;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** As {@link LeakTest}, for what tells who is in a table. */
class MembershipTest {
  private static List<String> table(
      int rows, int columns, long seed, Function<Random, Object> cell) {
    Random random = new Random(seed);
    return IntStream.rangeClosed(0, rows)
        .mapToObj(
            i ->
                IntStream.range(0, columns)
                    .mapToObj(j -> i == 0 ? "x" + j : cell.apply(random).toString())
                    .collect(joining(",")))
        .toList();
  }

  private static double auc(double[] members, double[] others) {
    return Arrays.stream(members)
        .flatMap(
            own -> Arrays.stream(others).map(other -> own > other ? 1 : own == other ? 0.5 : 0))
        .average()
        .orElseThrow();
  }

  /** The columns are standard normal, so the attacker knows each sum's mean and variance. */
  @Test
  void theGramMatrixAloneTellsMembersAsOftenAsTheRuleSays() {
    int n = 620;
    List<String> lines = table(n, 30, 1, Random::nextGaussian);
    Moments gram = Leaks.gram(draft(lines, "", without(Limit.MAX_GRAM_AUC), CART));
    Function<List<String>, double[]> scores =
        people -> {
          Rows rows = Tables.rows(Tables.read(people, ""));
          double[] score = new double[n];
          for (int i = 0; i < n; i++) {
            for (int j = 0; j < 30; j++) {
              for (int k = -1; k <= j; k++) {
                double usual = j == k ? 1 : 0;
                double own = rows.value(i, j) * (k < 0 ? 1 : rows.value(i, k)) - usual;
                score[i] += own * (Leaks.sum(gram, j, k) / n - usual - own / (2 * n)) / (1 + usual);
              }
            }
          }
          return score;
        };
    Findings findings = draft(lines, "").review().findings();

    // R: pnorm(sqrt(495 / 1240)). An AUC of 620 against 620 has a standard error of 0.015.
    assertThat(findings.measure(Limit.MAX_GRAM_AUC).orElseThrow()).isCloseTo(0.7362, within(1e-4));
    assertThat(auc(scores.apply(lines), scores.apply(table(n, 30, 2, Random::nextGaussian))))
        .isCloseTo(0.7362, within(0.045));
    assertThat(findings.violations())
        .singleElement()
        .satisfies(
            violation -> {
              assertThat(violation.problem()).contains("raise 'max-gram-auc'");
              assertThat(violation.remedies())
                  .anyMatch(remedy -> remedy.yaml().equals("{column: x29, release: false}"));
            });
  }

  @Test
  void aHomeWithoutTheKeyIsWarnedAndNotRefused(@TempDir Path folder) throws IOException {
    List<String> lines = Tables.fault("wide-and-short/table.csv");
    Policy older =
        Policy.read(
            Files.writeString(folder.resolve("policy.yaml"), "version: 1\nmin-rows: 100\n"));
    Draft draft = draft(lines, "", older, CART);

    assertThat(broken(draft(lines, ""))).containsExactly("max-gram-auc");
    assertThat(broken(draft)).isEmpty();
    assertThat(draft.warnings())
        .singleElement()
        .asString()
        .contains("AUC 0.72", "max-gram-auc: 0.65");
    assertThat(older.describe()).doesNotContainKey("max-gram-auc");
    assertThat(Policy.defaults().toYaml()).contains("max-gram-auc: 0.65");
  }

  /** Six slots, two of them measures, give 22 sums. Balancing adds 12. */
  @Test
  void balancingCountsAndGivesWayToTheLimit() {
    List<String> lines = Tables.patients(600, 1);
    Draft cramped =
        draft(lines, "outcomes: [died]", Policy.defaults().with(Limit.MAX_GRAM_AUC, 0.56), CART);

    // R: pnorm(sqrt(c(34, 22) / 1200)).
    assertThat(
            draft(lines, "outcomes: [died]")
                .review()
                .findings()
                .measure(Limit.MAX_GRAM_AUC)
                .orElseThrow())
        .isCloseTo(0.5668, within(1e-4));
    assertThat(Tables.release(cramped).measures().get("max-gram-auc"))
        .isCloseTo(0.5538, within(1e-4));
    assertThat(cramped.warnings()).singleElement().asString().contains("not balanced for 'died'");
  }

  @Test
  void holesInTheSampleTellMembersToo() {
    List<String> lines = table(4_000, 12, 1, random -> random.nextInt(2));
    Draft holed =
        draft(lines, "rows: 4000", Policy.defaults().with(Limit.MAX_MEMBERSHIP_AUC, 0.5), CART);
    Set<String> sampled = new HashSet<>();
    Rows sample = holed.review().sample().orElseThrow();
    IntStream.range(0, sample.count())
        .forEach(
            i ->
                sampled.add(
                    IntStream.range(0, 12)
                        .mapToObj(j -> String.valueOf((int) sample.value(i, j)))
                        .collect(joining(","))));
    Function<List<String>, double[]> absent =
        people ->
            people.stream().skip(1).mapToDouble(row -> sampled.contains(row) ? 0 : 1).toArray();

    assertThat(
            auc(
                absent.apply(lines),
                absent.apply(table(4_000, 12, 2, random -> random.nextInt(2)))))
        .isGreaterThan(0.55);
    assertThat(holed.review().findings().violations())
        .singleElement()
        .satisfies(
            violation -> {
              assertThat(violation.problem()).startsWith("Distance from a trial sample");
              assertThat(violation.remedies()).containsExactly(Remedy.rows(2_000));
            });
    assertThat(
            Tables.release(
                    draft(lines, "", Policy.defaults().with(Limit.MAX_MEMBERSHIP_AUC, 0.5), CART))
                .sample()
                .count())
        .isLessThan(4_000);
  }

  @Test
  void aMostlyCategoricalTableIsPublished() {
    assertThat(broken(draft(Tables.fault("mostly-categorical/table.csv"), "outcomes: [died]")))
        .isEmpty();
    assertThat(broken(draft(Tables.fault("mostly-categorical/table.csv"), ""))).isEmpty();
  }

  @Test
  void anotherGeneratorsSampleLosesEverySinglePersonsNumber() {
    List<String> lines = table(600, 4, 1, Random::nextGaussian);
    Rows real = Tables.rows(Tables.read(lines, ""));
    Generator shuffling =
        new Generator() {
          @Override
          public String name() {
            return "shuffle";
          }

          @Override
          public Rows generate(Rows training, int count, RandomGenerator random) {
            double[][] columns = new double[4][];
            Arrays.setAll(
                columns,
                j ->
                    random
                        .ints(count, 0, training.count())
                        .mapToDouble(i -> training.value(i, j))
                        .toArray());
            return Rows.of(training.schema(), columns);
          }
        };

    for (SampleOrigin origin :
        List.of(
            new SampleOrigin.Plugin(shuffling),
            new SampleOrigin.Given(shuffling.generate(real, 600, new Random(2))))) {
      assertThat(Tables.release(draft(lines, "", Policy.defaults(), origin)).sample().column(2))
          .doesNotContain(real.column(2));
    }
  }

  @Test
  void aPluginLearnsOnceForTheSampleAndOnceForTheTrial() {
    Generator learning =
        new Generator() {
          @Override
          public String name() {
            return "trees";
          }

          @Override
          public Rows generate(Rows training, int count, RandomGenerator random) {
            throw new AssertionError("It would learn again for every draw");
          }

          @Override
          public Learnt learn(Rows training, RandomGenerator random, DoubleConsumer progress) {
            progress.accept(1);
            Cart cart = new Cart(training, Set.of(), List.of(), Cart.LEAF_ROWS);
            return (count, secret) -> cart.draw(count, new SplittableRandom(secret.nextLong()));
          }
        };
    List<String> heard = new ArrayList<>();

    draft(
        table(600, 4, 1, Random::nextGaussian),
        "",
        Policy.defaults(),
        new SampleOrigin.Plugin(
            learning, (name, rows, share) -> heard.add(name + " " + rows + " " + share)));

    assertThat(heard).containsExactly("trees 600 1.0", "trees 300 1.0");
  }
}
