package org.gramshare.analyst.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.analyst.Refusals.assertRefused;
import static org.gramshare.shared.Reason.BAD_NAME;
import static org.gramshare.shared.Reason.BAD_SETTING;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.model.Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StudyFileTest {
  private static final String PLAIN =
      """
      version: 1
      study: trial
      sites: [{node: a, dataset: icu}]
      models: [{name: main, formula: y ~ x, family: poisson}]
      """;

  @TempDir Path folder;

  private Study read(String text) throws IOException {
    return Study.readWithSites(Files.writeString(folder.resolve("trial.yaml"), text));
  }

  @Test
  void whatIsLeftOutHasItsDefault() throws IOException {
    Study study = read(PLAIN);
    Glm model = study.models().get("main");

    assertThat(study.name()).isEqualTo("trial");
    assertThat(study.sites()).containsExactly(new Study.Site("a", "icu", Optional.empty()));
    assertThat(study.timeout()).hasSeconds(300);
    assertThat(study.retries()).isEqualTo(3);
    assertThat(model.standardErrors()).isEqualTo(Glm.StandardErrors.ROBUST);
    assertThat(model.draws()).isEqualTo(1_000);
    assertThat(model.level()).isEqualTo(0.95);
  }

  @Test
  void whatIsGivenIsKept() throws IOException {
    Study study =
        read(
            PLAIN
                    .replace("icu", "icu, file: a.gsr")
                    .replace(
                        "poisson",
                        "binomial, link: probit, se: model, draws: 200, seed: 7, level: 0.9")
                + "timeout: 86400\nretries: 0\n");
    Glm model = study.models().get("main");

    assertThat(study.sites().get(0).file()).contains("a.gsr");
    assertThat(study.timeout()).hasDays(1);
    assertThat(study.retries()).isZero();
    assertThat(model.family().link()).isEqualTo(Link.PROBIT);
    assertThat(model.standardErrors()).isEqualTo(Glm.StandardErrors.MODEL);
    assertThat(model.draws()).isEqualTo(200);
    assertThat(model.seed()).isEqualTo(7);
    assertThat(model.level()).isEqualTo(0.9);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a newer version    | version: 1 | version: 99 | 1
      an unknown key     | version: 1 | versoin: 1  | 1
      no time to fetch   | version: 1 | timeout: 0  | 1
      too many retries   | version: 1 | retries: 11 | 1
      no study           | study: trial | retries: 1 | 1
      no site            | {node: a, dataset: icu} | '' | 3
      a site twice       | icu} | icu}, {node: a, dataset: icu} | 3
      a site's typo      | icu} | icu, flie: a.gsr} | 3
      no model           | {name: main, formula: y ~ x, family: poisson} | '' | 4
      a model twice      | poisson} | poisson}, {name: main, formula: y ~ 1, family: poisson} | 4
      a model's typo     | poisson | poisson, darws: 5 | 4
      no family          | ', family: poisson' | '' | 4
      an unknown choice  | poisson | poisson, se: sandwich | 4
      """)
  void aMistakeIsRefusedWithItsLine(String mistake, String right, String wrong, int line) {
    assertThat(assertRefused(BAD_SETTING, () -> read(PLAIN.replace(right, wrong))).fields())
        .containsEntry("line", line);
  }

  @ParameterizedTest
  @ValueSource(strings = {"study: ", "node: ", "dataset: ", "name: "})
  void noNameCanLeaveTheFolder(String key) {
    assertRefused(BAD_NAME, () -> read(PLAIN.replace(key, key + "../")));
  }

  @Test
  void resultsGoBesideTheStudyFileUnlessItIsACopyAmongThem() throws IOException {
    Path file = folder.resolve("trial.yml");

    assertThat(StudyFolder.of(file).root()).isEqualTo(folder.resolve("trial-results"));
    assertThat(StudyFolder.of(folder).root()).isEqualTo(folder);
    Files.writeString(folder.resolve("study.lock.json"), "{}");
    assertThat(StudyFolder.of(file).root()).isEqualTo(folder);
  }
}
