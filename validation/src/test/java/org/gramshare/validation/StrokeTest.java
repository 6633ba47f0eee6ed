package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import org.gramshare.validation.stroke.StrokeTrial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stroke trial's 12 largest countries, each with its own export, through two plans. */
class StrokeTest {
  @Test
  void theEffectsAreThePlansAndAreCloseToThoseOfR(@TempDir Path folder) {
    assumeTrue(
        StrokeTrial.canRun(),
        "Needs the real tables, Rscript, and R's packages haven and openxlsx");
    StrokeTrial.export(folder);

    List<StrokeTrial.Model> models = StrokeTrial.run(folder, folder);

    assertThat(models)
        .extracting(StrokeTrial.Model::timing)
        .containsExactly("before-any-release", "before-any-release", "later-plan");
    assertThat(models.get(0).rows()).isEqualTo(15_575);
    assertThat(models.get(0).effects())
        .extracting(StrokeTrial.Effect::term)
        .containsExactly(
            "AGE",
            "SEXM",
            "RSBP",
            "RCONSCD",
            "RCONSCU",
            "RATRIALY",
            "STYPEPACS",
            "STYPEPOCS",
            "STYPETACS",
            "RXASPY",
            "RDELAY");
    assertThat(models.get(0).effects().get(4).sites()).containsExactly("uk", "ital", "swit");
    assertThat(models.get(2).effects()).extracting(StrokeTrial.Effect::term).contains("AGE:RXASPY");
    assertThat(models)
        .allSatisfy(
            model ->
                assertThat(model.effects())
                    .allSatisfy(
                        effect -> {
                          assertThat(effect.distance()).as(effect.term()).isLessThan(0.4);
                          assertThat(effect.errorRatio()).as(effect.term()).isBetween(0.95, 1.2);
                        }));
  }
}
