package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Tables.broken;
import static org.gramshare.custodian.Tables.draft;
import static org.gramshare.custodian.Tables.patients;
import static org.gramshare.custodian.Tables.release;
import static org.gramshare.custodian.policy.Leaks.CART;
import static org.gramshare.custodian.policy.Leaks.N;
import static org.gramshare.custodian.policy.Leaks.TARGET;
import static org.gramshare.custodian.policy.Leaks.assertIsTarget;
import static org.gramshare.custodian.policy.Leaks.published;
import static org.gramshare.custodian.policy.Leaks.sum;
import static org.gramshare.custodian.policy.Leaks.table;
import static org.gramshare.custodian.policy.Leaks.without;

import java.util.ArrayList;
import java.util.List;
import org.gramshare.custodian.Tables;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.release.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** As {@link LeakTest}, for what two releases give away together. */
class SubtractionTest {

  @ParameterizedTest
  @ValueSource(strings = {"icu", "another"})
  void twoReleasesOneRowApart(String earlierDataset) {
    List<String> fewer = table();
    fewer.remove(1);
    Manifest small = published(earlierDataset, release(draft(fewer, "")));
    Manifest large =
        published(
            earlierDataset, release(draft(table(), "", without(Limit.MIN_CHANGE), CART, small)));

    assertIsTarget(
        slot -> sum(large.exactMoments(), slot, -1) - sum(small.exactMoments(), slot, -1));
    assertThat(broken(draft(table(), "", small))).containsExactly("min-change");
    assertThat(broken(draft(fewer, "", large))).containsExactly("min-change");
    assertThat(broken(draft(fewer, "columns: [marker, age]", large))).containsExactly("min-change");
  }

  @Test
  void aLevelThatGainsOnePersonInALargeRefresh() {
    List<String> before = Tables.with(patients(N, 1), "hiv", i -> i < 80 ? 1 : 0);
    List<String> after = Tables.with(patients(N + 100, 1), "hiv", i -> i < 80 ? 1 : 0);
    Manifest first = published("icu", release(draft(before, "")));
    List<String> ordinary =
        Tables.with(patients(N + 100, 1), "hiv", i -> i < 80 || i > N + 80 ? 1 : 0);
    assertThat(broken(draft(ordinary, "", first))).isEmpty();
    after.add(TARGET + ",1");
    Moments second = release(draft(after, "", without(Limit.MIN_CHANGE), CART, first)).moments();

    assertIsTarget(slot -> sum(second, slot, 6) - sum(first.exactMoments(), slot, 6));
    assertThat(broken(draft(after, "", first))).containsExactly("min-change");
  }

  @Test
  void oneMoreRowBehindOtherColumnsThatWereRecoded() {
    List<String> more =
        Tables.with(
            Tables.with(
                Tables.with(Tables.with(table(), "a", i -> i % 31), "b", i -> i % 37),
                "c",
                i -> i % 41),
            "d",
            i -> i % 43);
    List<String> fewer = new ArrayList<>(more);
    fewer.remove(1);
    String capped =
        "remedies: [{column: a, top: 25}, {column: b, top: 25}, {column: c, top: 25}, {column: d, top: 25}]";
    Manifest first = published("icu", release(draft(fewer, "")));
    Moments second = release(draft(more, capped, without(Limit.MIN_CHANGE), CART, first)).moments();

    assertIsTarget(slot -> sum(second, slot, -1) - sum(first.exactMoments(), slot, -1));
    assertThat(broken(draft(more, capped, first))).containsExactly("min-change");
    assertThat(broken(draft(fewer, capped, first)))
        .as("the same people, coded anew")
        .containsExactly("min-change");
    assertThat(
            broken(
                draft(
                    more.stream()
                        .map(
                            line ->
                                line.replaceFirst("(,\\d+)(,\\d+)(,\\d+)(,\\d+)$", "$11$22$33$44")
                                    .replace(",0", ","))
                        .toList(),
                    "columns: [age, a, b, c, d]",
                    first)))
        .as("recoded before it was read")
        .containsExactly("min-change");
  }

  @Test
  void manyPeopleReplacedIsAllowed() {
    List<String> after = table();
    after.subList(1, 201).clear();
    after.addAll(patients(203, 7).subList(1, 204));

    assertThat(broken(draft(after, "", published("earlier", release(draft(table(), ""))))))
        .isEmpty();
  }
}
