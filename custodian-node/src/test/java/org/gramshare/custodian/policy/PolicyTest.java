package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.custodian.Refusals.assertRefused;
import static org.gramshare.custodian.policy.Proposals.earlier;
import static org.gramshare.custodian.policy.Proposals.normals;
import static org.gramshare.custodian.policy.Proposals.proposal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.gramshare.shared.Reason;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.release.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The keys of policy.yaml, which are a stored format, and the reading of it. */
class PolicyTest {
  @TempDir private Path folder;

  private Policy read(String yaml) throws IOException {
    return Policy.read(Files.writeString(folder.resolve("policy.yaml"), yaml));
  }

  @ParameterizedTest
  @CsvSource({
    "MIN_ROWS, min-rows, 100, true",
    "MIN_ROWS_PER_COLUMN, min-rows-per-column, 20, true",
    "MAX_SAMPLE_RATIO, max-sample-ratio, 1, false",
    "MAX_SAMPLE_ROWS, max-sample-rows, 100000, false",
    "MIN_SAMPLE_ROWS_PER_COLUMN, min-sample-rows-per-column, 10, true",
    "MAX_LEVELS, max-levels, 40, false",
    "MIN_LEVEL_COUNT, min-level-count, 10, true",
    "MIN_CELL_COUNT, min-cell-count, 3, true",
    "MAX_LEVERAGE, max-leverage, 0.33, false",
    "MIN_COPY_COUNT, min-copy-count, 3, true",
    "MAX_NEAR_COPIES, max-near-copies, 0.01, false",
    "MAX_MEMBERSHIP_AUC, max-membership-auc, 0.6, false",
    "MAX_GRAM_AUC, max-gram-auc, 0.65, false",
    "MIN_CHANGE, min-change, 10, true",
    "SAMPLE_BUDGET, sample-budget, 3, false"
  })
  void aLimitAllowsItsOwnValueAndNothingBeyond(Limit limit, String key, double usual, boolean floor)
      throws IOException {
    Policy policy = Policy.defaults();
    double beyond = floor ? Math.nextDown(usual) : Math.nextUp(usual);

    assertThat(policy.brokenBy(Map.of(key, usual))).isEmpty();
    assertThat(policy.brokenBy(Map.of(key, beyond))).containsExactly(key);
    assertThat(policy.brokenBy(Map.of(key, Double.NaN))).containsExactly(key);
    assertThat(read(key + ": 7").limit(limit)).isEqualTo(7);
    assertThat(Findings.loosening(limit)).contains((floor ? "lower '" : "raise '") + key + "'");
  }

  @Test
  void whatIsWrittenIsReadBack() throws IOException {
    Policy policy =
        read("allow-balancing: false").with(Limit.MIN_ROWS, 0).with(Limit.MAX_GRAM_AUC, 0.7);

    assertThat(read(policy.toYaml()).describe())
        .hasSize(18)
        .isEqualTo(policy.describe())
        .contains(
            entry("min-rows", "0"),
            entry("max-leverage", "0.33"),
            entry("allow-balancing", "false"));
    assertThat(policy.toYaml()).contains("# Rows in the table.\nmin-rows: 0\n");
    assertThat(policy.toString()).startsWith("min-rows=0 min-rows-per-column=20 ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"min-row: 100", "min-rows: -1", "min-rows: many", "version: 2"})
  void aMistakeNeverPassesForTheDefault(String yaml) {
    assertRefused(Reason.BAD_SETTING, () -> read(yaml));
  }

  @Test
  void aBalancedReleaseIsNotServedOnceBalancingIsForbidden() throws IOException {
    Map<String, Double> balanced = Map.of("allow-balancing", 1.0);

    assertThat(read("allow-balancing: false").brokenBy(balanced))
        .containsExactly("allow-balancing");
    assertThat(read("allow-balancing: false").brokenBy(Map.of())).isEmpty();
    assertThat(read("version: 1").brokenBy(balanced)).isEmpty();
  }

  @Test
  void noSampleIsBalancedOnceBalancingIsForbidden() throws IOException {
    Proposal proposal = proposal(normals(100, 1), 100);

    assertThat(Review.of(proposal, read("allow-balancing: false")).balancingAllowed(2)).isZero();
    assertThat(Review.of(proposal, read("allow-balancing: true")).balancingAllowed(2)).isEqualTo(2);
    assertThat(
            Review.of(proposal, Policy.defaults().with(Limit.MAX_GRAM_AUC, 0.5))
                .balancingAllowed(2))
        .isZero();
  }

  @Test
  void onlyAHomeWithoutTheGramLimitIsWarnedAndOnlyAboveTheUsualOne() throws IOException {
    Policy older = read("version: 1");

    assertThat(GramRule.unguarded(0.651, older).map(Warning::reason))
        .contains(WarningReason.MEMBERSHIP_UNGUARDED);
    assertThat(GramRule.unguarded(0.65, older)).isEmpty();
    assertThat(GramRule.unguarded(0.9, Policy.defaults())).isEmpty();
  }

  /** One number gives 2 sums, and balancing 2 more. R: pnorm(sqrt(c(2, 4) / 200)). */
  @Test
  void aReleaseFromBeforeTheGramLimitIsMeasuredWhenItIsServed() {
    Manifest plain = earlier("icu", proposal(normals(100, 1), 100)).manifest();
    Manifest release =
        new Manifest(
            "site",
            "icu",
            1,
            Instant.EPOCH,
            plain.schema(),
            plain.moments(),
            100,
            List.of(),
            new Disclosure(
                Map.of(),
                "",
                List.of(new Disclosure.Outcome("x0", "gaussian", OptionalDouble.empty())),
                Changes.NONE));

    assertThat(GramRule.completed(Map.of(), release).get("max-gram-auc"))
        .isCloseTo(0.539828, within(1e-6));
    assertThat(GramRule.completed(Map.of("allow-balancing", 1.0), release).get("max-gram-auc"))
        .isCloseTo(0.556231, within(1e-6));
    assertThat(GramRule.completed(Map.of("max-gram-auc", 0.6), release))
        .containsExactly(entry("max-gram-auc", 0.6));
  }
}
