package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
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
    EarlierRelease small = published(earlierDataset, release(draft(fewer, "")));
    EarlierRelease large =
        published(
            earlierDataset, release(draft(table(), "", without(Limit.MIN_CHANGE), CART, small)));

    assertIsTarget(
        slot ->
            sum(large.manifest().moments().gram(), slot, -1)
                - sum(small.manifest().moments().gram(), slot, -1));
    assertThat(broken(draft(table(), "", small))).containsExactly("min-change");
    assertThat(broken(draft(fewer, "", large))).containsExactly("min-change");
    assertThat(broken(draft(fewer, "columns: [marker, age]", large))).containsExactly("min-change");
  }

  @Test
  void aLevelThatGainsOnePersonInALargeRefresh() {
    List<String> before = Tables.with(patients(N, 1), "hiv", i -> i < 80 ? 1 : 0);
    List<String> after = Tables.with(patients(N + 100, 1), "hiv", i -> i < 80 ? 1 : 0);
    EarlierRelease first = published("icu", release(draft(before, "")));
    List<String> ordinary =
        Tables.with(patients(N + 100, 1), "hiv", i -> i < 80 || i > N + 80 ? 1 : 0);
    assertThat(broken(draft(ordinary, "", first))).isEmpty();
    after.add(TARGET + ",1");
    Moments second = Leaks.gram(draft(after, "", without(Limit.MIN_CHANGE), CART, first));

    assertIsTarget(slot -> sum(second, slot, 6) - sum(first.manifest().moments().gram(), slot, 6));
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
    EarlierRelease first = published("icu", release(draft(fewer, "")));
    Moments second = Leaks.gram(draft(more, capped, without(Limit.MIN_CHANGE), CART, first));

    assertIsTarget(
        slot -> sum(second, slot, -1) - sum(first.manifest().moments().gram(), slot, -1));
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

  /** The columns of {@link Leaks#table}, under other names, levels and units. */
  private static String disguised(String age) {
    return """
        columns:
          MONTHS: {from: age, from-unit: years, unit: months%s}
          FEMALE: {from: sex, recode: {F: "yes", M: "no"}}
          UNIT: {from: ward, recode: {east: c, north: b, west: a}}
          LAB: {from: marker, scale: 1.8, shift: 32}
          DEAD: {from: died}
        """
        .formatted(age);
  }

  @Test
  void oneMoreRowUnderOtherNamesLevelsAndUnits() {
    List<String> fewer = table();
    fewer.remove(1);
    EarlierRelease first = published("icu", release(draft(fewer, "")));
    Moments before = first.manifest().moments().gram();
    Moments after =
        Leaks.gram(draft(table(), disguised(""), without(Limit.MIN_CHANGE), CART, first));

    assertIsTarget(
        slot ->
            (slot == Leaks.AGE ? sum(after, slot, -1) / 12 : (sum(after, slot, -1) - 32 * N) / 1.8)
                - sum(before, slot, -1));
    assertThat(broken(draft(table(), disguised(""), first))).containsExactly("min-change");
  }

  @Test
  void anotherCapUnderAnotherName() {
    List<String> lines = table();
    lines.set(1, TARGET.replace("47.3", "86.5"));
    EarlierRelease first = published("icu", release(draft(lines, "")));
    String capped = disguised(", top: 1020");
    Moments after = Leaks.gram(draft(lines, capped, without(Limit.MIN_CHANGE), CART, first));
    Moments before = first.manifest().moments().gram();

    double yearsOver = sum(before, Leaks.AGE, -1) - sum(after, Leaks.AGE, -1) / 12;
    double timesMarker =
        sum(before, Leaks.AGE, Leaks.MARKER)
            - (sum(after, Leaks.AGE, Leaks.MARKER) - 32 * sum(after, Leaks.AGE, -1)) / 1.8 / 12;
    assertThat(85 + yearsOver).isCloseTo(86.5, within(1e-6));
    assertThat(timesMarker / yearsOver).isCloseTo(2.718, within(1e-6));
    assertThat(draft(lines, capped, first).review().findings().violations())
        .singleElement()
        .satisfies(found -> assertThat(found.problem()).contains("'MONTHS', which was 'age'"));
  }

  @Test
  void aRareLevelThatIsMergedFirstOneWayAndThenTheOther() {
    List<String> lines =
        Tables.with(table(), "type", i -> i == 0 ? "B" : List.of("A", "C", "D").get(i % 3));
    EarlierRelease first =
        published("icu", release(draft(lines, "remedies: [{column: type, merge: {AB: [A, B]}}]")));
    String other = "remedies: [{column: type, merge: {BC: [B, C]}}]";
    Moments after = Leaks.gram(draft(lines, other, without(Limit.MIN_CHANGE), CART, first));

    int levelWithC = 6;
    assertIsTarget(
        slot ->
            sum(after, slot, levelWithC)
                - sum(first.manifest().moments().gram(), slot, levelWithC));
    assertThat(broken(draft(lines, other, first))).containsExactly("min-change");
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
