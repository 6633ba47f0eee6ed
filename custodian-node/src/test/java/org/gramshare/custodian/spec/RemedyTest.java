package org.gramshare.custodian.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.entry;
import static org.gramshare.custodian.Refusals.assertRefused;

import java.util.List;
import org.gramshare.custodian.Tables;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A remedy is printed, pasted into a spec and read again, whatever the table calls things. */
class RemedyTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "age",
        "N",
        "1.0",
        "<20",
        "a, b",
        "x}",
        "a: b # c",
        "say \"no\"",
        "C:\\x",
        "two\nlines",
        "ålder",
        "\u001b[2J"
      })
  void anyNameSurvivesTheRoundTrip(String name) {
    Remedy remedy = Remedy.on(name, "missing-codes: " + Remedy.list(List.of(name))).doubting(name);
    String lines = Remedy.lines(List.of(remedy, remedy));

    assertThat(lines).hasLineCount(1).doesNotContain("\u001b");
    assertThat(Tables.spec("remedies:\n" + lines).column(name).missingCodes())
        .containsExactly(name);
  }

  @Test
  void obstaclesAreRaisedTogetherWithTheirRemediesAsData() {
    List<Obstacle> obstacles =
        List.of(new Obstacle("One.", Remedy.leaveOut("bed")), new Obstacle("Two.", Remedy.rows(5)));
    GramshareException failure =
        assertRefused(Reason.SPEC_INCOMPLETE, () -> Obstacle.raise(obstacles));

    assertThat(failure).hasMessageStartingWith("One.\nTwo.");
    assertThat(failure.fields())
        .contains(entry("remedies", List.of("{column: bed, release: false}", "{rows: 5}")));
    assertThat(Obstacle.remediesOf(failure))
        .containsExactly(Remedy.leaveOut("bed"), Remedy.rows(5));
    assertThat(Obstacle.remediesOf(Reason.BAD_SETTING.error("{rows: 5}"))).isEmpty();
    assertThatNoException().isThrownBy(() -> Obstacle.raise(List.of()));
  }
}
