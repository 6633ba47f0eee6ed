package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.shared.data.Groups;
import org.junit.jupiter.api.Test;

/** Every rule holds in each group, and groups cannot be subtracted. */
class GroupRuleTest {
  private static final List<String> TABLE = Tables.patients(1_500, 3);
  private static final String SPEC = "outcomes: [died]\nby: ";

  private static List<String> problems(Draft draft) {
    return draft.review().findings().violations().stream().map(Violation::problem).toList();
  }

  @Test
  void eachGroupHasTheMomentsAndTheLevelsOfItsOwnRows() {
    ApprovedRelease release = Tables.release(Tables.draft(TABLE, SPEC + "ward"));
    Groups groups = release.moments().groups().orElseThrow();

    assertThat(groups.all())
        .extracting(Groups.Group::level)
        .containsExactly("east", "north", "west");
    for (Groups.Group group : groups.all()) {
      List<Double> ages =
          TABLE.stream()
              .filter(line -> line.contains(group.level()))
              .map(line -> Double.valueOf(line.split(",", -1)[0]))
              .toList();
      assertThat(group.moments().n()).isEqualTo(ages.size());
      assertThat(Leaks.sum(group.moments(), Leaks.AGE, Leaks.AGE))
          .isCloseTo(ages.stream().mapToDouble(age -> age * age).sum(), withinPercentage(1e-9));
      assertThat(groups.sampleOf(List.of(group), release.sample()).column(2))
          .hasSize(ages.size())
          .containsOnly(groups.all().indexOf(group));
    }
  }

  /**
   * In the whole table the flag has 60 people. Among the women it has 4, whose records the group's
   * matrix would sum.
   */
  @Test
  void aLevelThatIsRareInOneGroupIsRefused() {
    List<Integer> women =
        IntStream.range(0, 1_500).filter(i -> TABLE.get(i + 1).contains(",F,")).boxed().toList();
    List<Integer> men = IntStream.range(0, 1_500).filter(i -> !women.contains(i)).boxed().toList();
    List<String> lines =
        Tables.with(
            TABLE,
            "flag",
            i -> women.subList(0, 4).contains(i) || men.subList(0, 56).contains(i) ? 1 : 0);

    assertThat(problems(Tables.draft(lines, "outcomes: [died]"))).isEmpty();
    assertThat(problems(Tables.draft(lines, SPEC + "sex")))
        .anyMatch(problem -> problem.startsWith("In the group sex = F: flag = 1 has 4 rows"));
    try (Preparation fixed = Tables.fixed(lines, SPEC + "sex")) {
      assertThat(Tables.broken(fixed.draft())).isEmpty();
      assertThat(Tables.names(fixed.dataset())).doesNotContain("flag").contains("sex");
    }
  }

  @Test
  void aSmallGroupIsRefused() {
    assertThat(
            problems(
                Tables.draft(Tables.with(TABLE, "arm", i -> i < 99 ? "a" : "b"), SPEC + "arm")))
        .anyMatch(problem -> problem.startsWith("The group arm = a has 99 complete rows"));
  }

  /** East and north together, less the group 'no', are one person. */
  @Test
  void theSamePeopleAreGroupedInOneWayOnly() {
    int one =
        IntStream.range(0, 1_500)
            .filter(i -> TABLE.get(i + 1).contains("east"))
            .findFirst()
            .orElseThrow();
    List<String> lines =
        Tables.with(
            TABLE, "moved", i -> TABLE.get(i + 1).contains("west") || i == one ? "yes" : "no");
    String byWard = "columns: [age, sex, ward, marker]\n" + SPEC + "ward";
    EarlierRelease first = Leaks.published("icu", Tables.release(Tables.draft(lines, byWard)));

    assertThat(
            problems(Tables.draft(lines, "columns: [age, sex, marker]\n" + SPEC + "moved", first)))
        .anyMatch(problem -> problem.contains("same people in groups by 'ward'"));
    assertThat(problems(Tables.draft(lines, byWard, first))).isEmpty();
    assertThat(problems(Tables.draft(lines, byWard.replace("by: ward", ""), first))).isEmpty();
  }

  @Test
  void newPeopleMustBeEnoughInEachGroup() {
    EarlierRelease first =
        Leaks.published("icu", Tables.release(Tables.draft(TABLE, SPEC + "sex")));
    List<String> added = Tables.patients(200, 4).stream().skip(1).toList();
    List<String> lines =
        Stream.of(
                TABLE.stream(),
                added.stream().filter(line -> line.contains(",M,")),
                added.stream().filter(line -> line.contains(",F,")).limit(4))
            .flatMap(Function.identity())
            .toList();

    assertThat(problems(Tables.draft(lines, SPEC + "sex", first)))
        .anyMatch(problem -> problem.contains("could isolate a few people"));
    assertThat(
            problems(
                Tables.draft(
                    lines,
                    SPEC + "sex",
                    Leaks.published("other", Tables.release(Tables.draft(TABLE, SPEC + "sex"))))))
        .anyMatch(
            problem ->
                problem.startsWith("In the group sex = F: Subtracting the group F of version 1"));
  }

  @Test
  void aSmallGroupGetsMoreThanItsShareAndTheWholeTableDoesNot() {
    ApprovedRelease release =
        Tables.release(
            Tables.draft(
                Tables.with(Tables.patients(4_000, 5), "arm", i -> i < 400 ? "a" : "b"),
                "rows: 1000\n" + SPEC + "arm"));
    Groups groups = release.moments().groups().orElseThrow();

    assertThat(groups.all()).extracting(Groups.Group::sampleRows).containsExactly(400, 900);
    assertThat(groups.isInProportion()).isFalse();
    assertThat(groups.sampleOf(groups.all(), release.sample()).count()).isBetween(1_000, 1_001);
  }
}
