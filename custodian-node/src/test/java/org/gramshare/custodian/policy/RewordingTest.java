package org.gramshare.custodian.policy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Tables.draft;
import static org.gramshare.custodian.Tables.release;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.store.SigningKey;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.v1.ManifestMessage;
import org.junit.jupiter.api.Test;

/**
 * One person is replaced, behind six columns that are capped anew. Only age and marker, which both
 * releases cap alike, give that away. So seeing the one who left and the one who came rests on what
 * the earlier release says it changed.
 */
class RewordingTest {
  private static final SigningKey KEY = SigningKey.generate();
  private static final String COLUMNS = "columns: [age, marker, a, b, c, d, e, f]\n";
  private static final String ALIKE = "{column: age, top: 80}, {column: marker, bottom: 0.5}";
  private static final Manifest FIRST =
      Leaks.published(
              "icu", release(draft(wide(Leaks.table()), COLUMNS + "remedies: [" + ALIKE + "]")))
          .manifest();

  private static List<String> wide(List<String> lines) {
    List<Integer> periods = List.of(31, 37, 41, 43, 47, 53);
    for (int j = 0; j < periods.size(); j++) {
      int period = periods.get(j);
      lines = Tables.with(lines, "abcdef".substring(j, j + 1), i -> i % period);
    }
    return lines;
  }

  private static Optional<Double> peopleSeenAfter(UnaryOperator<ManifestMessage.Builder> edit)
      throws IOException {
    ManifestMessage edited =
        edit.apply(ManifestMessage.parseFrom(FIRST.sign(KEY).getPayload()).toBuilder()).build();
    EarlierRelease earlier =
        new EarlierRelease(
            Manifest.open(
                Dsse.MANIFEST.sign(edited.toByteString(), KEY), List.of(KEY.verifyingKey())),
            Map.of());
    List<String> lines = Leaks.table();
    lines.set(1, "66.1,M,east,0.912,0");
    String anew =
        Stream.of("a", "b", "c", "d", "e", "f")
            .map(", {column: %s, top: 25}"::formatted)
            .collect(joining());
    return draft(wide(lines), COLUMNS + "remedies: [" + ALIKE + anew + "]", earlier)
        .review()
        .findings()
        .measure(Limit.MIN_CHANGE);
  }

  @Test
  void theDecisionRestsOnTheChanges() throws IOException {
    assertThat(peopleSeenAfter(manifest -> manifest)).contains(2.0);
    assertThat(peopleSeenAfter(manifest -> manifest.clearChanges().clearTypedChanges()))
        .as("with nothing alike, it can only be the same people coded anew")
        .contains(1.0);
  }

  @Test
  void theSentencesOfANewReleaseDoNotMatter() throws IOException {
    assertThat(
            peopleSeenAfter(
                manifest ->
                    manifest
                        .clearChanges()
                        .addChanges("Ages stop at 80.")
                        .addChanges("Low markers were floored.")))
        .contains(2.0);
  }

  /** Today's wording appears nowhere here, and MessageRulesTest keeps it from every rule. */
  @Test
  void aStoredReleaseIsReadByItsOwnWording() throws IOException {
    assertThat(
            peopleSeenAfter(
                manifest ->
                    manifest
                        .clearTypedChanges()
                        .clearChanges()
                        .addChanges("age: values above 80 were lowered to it.")
                        .addChanges("marker: values below 0.5 were raised to it.")))
        .contains(2.0);
  }
}
