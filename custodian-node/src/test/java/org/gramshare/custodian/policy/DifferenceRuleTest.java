package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.policy.Proposals.earlier;
import static org.gramshare.custodian.policy.Proposals.factor;
import static org.gramshare.custodian.policy.Proposals.findings;
import static org.gramshare.custodian.policy.Proposals.normals;
import static org.gramshare.custodian.policy.Proposals.proposal;
import static org.gramshare.custodian.policy.Proposals.rowsOf;
import static org.gramshare.custodian.policy.Proposals.values;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gramshare.custodian.Tables;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What subtracting an earlier release is taken to show, beside the leaks of SubtractionTest. */
class DifferenceRuleTest {
  private static Findings against(String dataset, Rows before, Rows after) {
    return findings(
        proposal(after, after.count(), earlier(dataset, proposal(before, 3 * before.count()))),
        Limit.MIN_CHANGE);
  }

  private static boolean spendsTheSameBudget(Findings findings) {
    return findings.measure(Limit.SAMPLE_BUDGET).orElseThrow() > 1;
  }

  /** Of 100 new people, so many join the first level. */
  @ParameterizedTest
  @CsvSource({"icu, 0, true", "icu, 1, false", "icu, 2, false", "icu, 3, true", "other, 2, false"})
  void aLevelMustNotChangeByOneOrTwo(String dataset, int joining, boolean allowed) {
    IntUnaryOperator ward = i -> i < 50 || (i >= 200 && i < 200 + joining) ? 0 : 1 + i % 2;
    Findings findings =
        against(
            dataset,
            factor(normals(200, 12), "ward", ward),
            factor(normals(300, 12), "ward", ward));

    assertThat(findings.violations())
        .hasSize(allowed ? 0 : 1)
        .allSatisfy(
            found -> assertThat(found.problem()).contains("version 1 of " + dataset, "ward = L0"));
    assertThat(spendsTheSameBudget(findings)).isFalse();
  }

  @Test
  void onePersonWhoOnlyChangesLevelIsSeen() {
    Rows before = factor(normals(200, 3), "ward", i -> i % 3);
    Rows after = factor(normals(200, 3), "ward", i -> i == 0 ? 1 : i % 3);

    assertThat(against("other", before, after).measure(Limit.MIN_CHANGE)).contains(2.0);
  }

  @Test
  void tablesWithNoColumnInCommonAreNotCompared() {
    Rows other = Tables.rows(Tables.read(Tables.patients(100, 1), ""));
    Findings findings = against("icu", other, normals(101, 2));

    assertThat(findings.violations()).isEmpty();
    assertThat(spendsTheSameBudget(findings)).isFalse();
  }

  /** The flag has the same count in both, so its own block differs by one row's worth. */
  @Test
  void otherPeopleAreNotTakenForOneMoreRow() {
    Rows all = normals(201, 12);
    IntFunction<Rows> part =
        from -> {
          Rows rows = all.slice(from, from == 0 ? 100 : 201);
          double[][] columns = new double[13][];
          Arrays.setAll(
              columns, j -> j < 12 ? rows.column(j) : values(rows.count(), i -> i < 30 ? 1 : 0));
          return rowsOf(columns);
        };

    assertThat(against("other", part.apply(0), part.apply(100)).violations()).isEmpty();
  }

  /**
   * Rounding grows with a column's distance from zero, and with how nearly it restates another. If
   * it were taken for people, a few would pass for many, and the same rows for new ones.
   */
  @ParameterizedTest
  @CsvSource({"0, 1, 1", "1e6, 1e-3, 1", "-1e12, 1e3, 1", "0, 1, 1e-3"})
  void roundingIsNotTakenForPeople(double mean, double spread, double apart) {
    Rows normal = normals(2_001, 12);
    double[][] columns = new double[12][];
    Arrays.setAll(
        columns,
        j -> values(2_001, i -> mean + spread * (normal.value(i, 0) + apart * normal.value(i, j))));
    Rows all = rowsOf(columns);
    Rows before = all.slice(0, 2_000);
    Rows reordered = all.select(IntStream.range(0, 2_000).map(i -> i * 7 % 2_000).toArray());
    Rows oneReplaced = all.select(IntStream.range(0, 2_000).map(i -> 1 + i * 7 % 2_000).toArray());

    assertThat(against("icu", before, reordered).violations()).isEmpty();
    assertThat(spendsTheSameBudget(against("icu", before, reordered))).isTrue();
    assertThat(against("icu", before, oneReplaced).measure(Limit.MIN_CHANGE)).contains(2.0);
  }
}
