package org.gramshare.shared.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.SeededSigner;
import org.gramshare.v1.ChangeMessage;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.ManifestMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The parts of a manifest that later versions extend: the kind of its moments, and its changes. */
class ManifestKindsTest {
  private static final SeededSigner KEY = new SeededSigner("site");
  private static final List<Change> EVERY_CHANGE =
      List.of(
          new Change.BottomCoded("age", 0),
          new Change.TopCoded("age", 90),
          new Change.Filled("age", 61.5),
          new Change.Imputed("age", 0.25),
          new Change.Recoded("age", List.of(90.0)),
          new Change.MissingCodesRead("age"),
          new Change.MissingAsLevel("race", "(missing)"),
          new Change.Merged("race", "other"),
          new Change.Merged("stage", "III+IV", List.of("III", "IV")),
          new Change.Converted("temperature", 1.8, 32),
          new Change.ComputedFromDates("age"),
          new Change.RowsSelected(),
          new Change.OneRowKept(true),
          new Change.OneRowKept(false),
          new Change.IncompleteRowsDropped(),
          new Change.Other("age", "age: rounded to decades."));
  private static final Envelope SIGNED =
      new Manifest(
              "site",
              "icu",
              1,
              Instant.EPOCH,
              new Schema(List.of(Column.describing("age", new double[] {30.5, 70}))),
              new ReleasedMoments.Exact(
                  Moments.of(200, new double[] {61}, new double[][] {{4500}})),
              100,
              List.of(),
              new Disclosure(Map.of(), "trees", List.of(), new Changes(EVERY_CHANGE)))
          .sign(KEY);

  private static Manifest open(Envelope signed) {
    return Manifest.open(signed, List.of(KEY.verifyingKey()));
  }

  private static Envelope edited(UnaryOperator<ManifestMessage.Builder> edit)
      throws InvalidProtocolBufferException {
    return Dsse.MANIFEST.sign(
        edit.apply(ManifestMessage.parseFrom(SIGNED.getPayload()).toBuilder())
            .build()
            .toByteString(),
        KEY);
  }

  private static void assertRefused(Envelope signed, Reason reason, Map<String, Object> fields) {
    assertThatThrownBy(() -> open(signed))
        .isInstanceOfSatisfying(
            GramshareException.class,
            failure -> {
              assertThat(failure.reason()).isEqualTo(reason);
              assertThat(failure.fields()).isEqualTo(fields);
            });
  }

  @Test
  void anExactReleaseKeepsTheTypeThatVersion01Reads() {
    ReleasedMoments moments = open(SIGNED).moments();

    assertThat(SIGNED.getPayloadType()).isEqualTo("application/vnd.gramshare.manifest.v1+proto");
    assertThat(moments.kind()).isEqualTo(ReleaseKind.EXACT);
    assertThat(moments.n()).isEqualTo(200);
    assertThat(moments.exactMatrices())
        .extracting(matrix -> matrix.moments().crossProduct(0, 0))
        .containsExactly(4500.0);
  }

  @ParameterizedTest
  @CsvSource({"private.v2", "federated.v1", "v2"})
  void anotherKindIsRefusedByName(String kind) {
    Envelope other =
        SIGNED.toBuilder()
            .setPayloadType("application/vnd.gramshare.manifest." + kind + "+proto")
            .build();

    assertRefused(other, Reason.UNKNOWN_KIND, Map.of("kind", kind));
  }

  @Test
  void momentsInAFieldThatIsNotKnownAreRefused() throws IOException {
    assertRefused(
        edited(ManifestMessage.Builder::clearKind), Reason.UNKNOWN_KIND, Map.of("kind", "unnamed"));
  }

  @Test
  void everyChangeComesBack() {
    assertThat(EVERY_CHANGE.stream().<Class<?>>map(Change::getClass))
        .contains(Change.class.getPermittedSubclasses());
    assertThat(open(SIGNED).disclosure().specChanges().all()).isEqualTo(EVERY_CHANGE);
  }

  @Test
  void onlyAnUnknownChangeTakesItsSentenceFromTheRelease() throws IOException {
    Envelope reworded =
        edited(
            manifest ->
                manifest
                    .clearChanges()
                    .addAllChanges(Collections.nCopies(EVERY_CHANGE.size(), "Anders.")));

    assertThat(open(reworded).disclosure().specChanges().all())
        .startsWith(EVERY_CHANGE.subList(0, 10).toArray(Change[]::new))
        .endsWith(new Change.Other("age", "Anders."));
  }

  @Test
  void malformedChangesAreRefused() throws IOException {
    ChangeMessage infinite =
        ChangeMessage.newBuilder().setColumn("age").setFilled(Double.NaN).build();

    assertRefused(
        edited(ManifestMessage.Builder::clearChanges), Reason.MALFORMED_RELEASE, Map.of());
    assertRefused(
        edited(manifest -> manifest.setTypedChanges(0, infinite)),
        Reason.MALFORMED_RELEASE,
        Map.of());
  }
}
