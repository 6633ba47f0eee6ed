package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gramshare.custodian.Tables;
import org.junit.jupiter.api.Test;

class LevelChangeTest {
  private static final String SPEC = "outcomes: [died]";

  private static List<String> problems(List<String> first, List<String> second) {
    return Tables.draft(
            second, SPEC, Leaks.published("other", Tables.release(Tables.draft(first, SPEC))))
        .review()
        .findings()
        .violations()
        .stream()
        .map(Violation::problem)
        .toList();
  }

  private static List<String> of(List<String> table, String sex, int from, int count) {
    return table.stream().filter(line -> line.contains(sex)).skip(from).limit(count).toList();
  }

  private static List<String> without(List<String> table, List<String> lines) {
    return table.stream().filter(line -> !lines.contains(line)).toList();
  }

  @Test
  void theOneManAmongThoseWhoDifferIsNoticedUnderAnyName() {
    List<String> all = Tables.patients(1_000, 1);
    List<String> fewer = without(without(all, of(all, ",F,", 0, 30)), of(all, ",M,", 0, 1));
    List<String> others = without(all, of(all, ",F,", 30, 60));

    for (List<List<String>> pair :
        List.of(List.of(fewer, all), List.of(all, fewer), List.of(fewer, others))) {
      assertThat(problems(pair.get(0), pair.get(1)))
          .anyMatch(problem -> problem.contains("sex = M has changed by only 1"));
    }
  }

  @Test
  void otherPeopleMayHaveNearlyAsManyMen() {
    List<String> first = Tables.patients(1_000, 1);
    List<String> second = Tables.patients(1_200, 2);
    int men = of(first, ",M,", 0, 1_000).size();

    assertThat(problems(first, without(second, of(second, ",M,", men + 1, 1_000)))).isEmpty();
  }
}
