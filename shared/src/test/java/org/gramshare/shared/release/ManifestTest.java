package org.gramshare.shared.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;
import static org.gramshare.shared.Refusals.assertRefused;
import static org.junit.jupiter.api.Named.named;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.SeededSigner;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.signing.Signer;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.ManifestMessage;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ManifestTest {
  private static final Signer KEY = new SeededSigner("site");
  private static final Manifest MANIFEST =
      Manifests.of(Manifests.numbers(2), 100, List.of(ByteString.EMPTY));

  private static Manifest open(Envelope signed) {
    return Manifest.open(signed, List.of(KEY.verifyingKey()));
  }

  private static Column derived(String name, Derivation derivation) {
    return new Column(name, Column.Type.NUMBER, List.of(), Column.Sign.ANY, "", "", derivation);
  }

  @Test
  void everyFieldComesBack() {
    assertThat(open(MANIFEST.sign(KEY))).usingRecursiveComparison().isEqualTo(MANIFEST);
  }

  @Test
  void everyKindOfColumnComesBack() {
    Schema schema =
        new Schema(
            List.of(
                new Column(
                    "age",
                    Column.Type.WHOLE,
                    List.of(),
                    Column.Sign.POSITIVE,
                    "Age",
                    "years",
                    null),
                new Column(
                    "died",
                    Column.Type.FACTOR,
                    List.of("N", "Y"),
                    Column.Sign.ANY,
                    "",
                    "",
                    null,
                    "Y"),
                Column.describing("male", new double[] {0, 1}),
                Column.factor("ward", List.of("east", "west")),
                derived(
                    "product",
                    new Derivation.Product(
                        List.of(
                            new Derivation.Part("age", null),
                            new Derivation.Part("ward", "west")))),
                derived("log", new Derivation.Log("age", 1)),
                derived("square", new Derivation.Power("age", 2)),
                derived(
                    "spline", new Derivation.Spline("age", List.of(30.0, 50.0, 70.0, 80.0), 1))));

    assertThat(open(Manifests.of(schema, 100, List.of()).sign(KEY)).schema()).isEqualTo(schema);
  }

  @Test
  void theIdIsOfTheContentAndNotOfTheSigner() {
    assertThat(Manifest.id(MANIFEST.sign(KEY)))
        .isEqualTo(Manifest.id(MANIFEST.sign(new SeededSigner("other"))))
        .isNotEqualTo(
            Manifest.id(Manifests.of(MANIFEST.schema(), 101, List.of(ByteString.EMPTY)).sign(KEY)));
  }

  @Test
  void aStrangersManifestIsRefused() {
    assertRefused(UNTRUSTED_KEY, () -> open(MANIFEST.sign(new SeededSigner("stranger"))));
  }

  private static Named<Consumer<ManifestMessage.Builder>> fault(
      String name, Consumer<ManifestMessage.Builder> edit) {
    return named(name, edit);
  }

  static Stream<Named<Consumer<ManifestMessage.Builder>>> faults() {
    return Stream.of(
        fault("a node that is a path", manifest -> manifest.setNode("../site")),
        fault("no dataset", manifest -> manifest.clearDataset()),
        fault("version zero", manifest -> manifest.setVersion(0)),
        fault("a time out of range", manifest -> manifest.setPublishedAt(Long.MAX_VALUE)),
        fault("no sample", manifest -> manifest.setSampleRows(0).clearChunkSha256()),
        fault("too large a sample", manifest -> manifest.setSampleRows(2_000_001)),
        fault(
            "more chunks than rows",
            manifest -> manifest.setSampleRows(1).addChunkSha256(Sha256.of())),
        fault(
            "too many columns",
            manifest -> manifest.addAllColumns(Collections.nCopies(999, manifest.getColumns(0)))),
        fault("fewer columns than moments", manifest -> manifest.removeColumns(1)),
        fault("a column twice", manifest -> manifest.setColumns(1, manifest.getColumns(0))),
        fault(
            "a column of an unknown type",
            manifest -> manifest.getColumnsBuilder(0).setTypeValue(99)),
        fault(
            "a column of an unknown sign",
            manifest -> manifest.getColumnsBuilder(0).setSignValue(99)),
        fault(
            "a column derived from none",
            manifest -> manifest.getColumnsBuilder(1).getLogBuilder().setInput("none")),
        fault("no real rows", manifest -> manifest.getMomentsBuilder().setN(0)),
        fault(
            "a cross-product too many",
            manifest -> manifest.getMomentsBuilder().addCrossProducts(1)),
        fault(
            "a mean that is no number",
            manifest -> manifest.getMomentsBuilder().setMeans(0, Double.NaN)),
        fault(
            "a negative variance",
            manifest -> manifest.getMomentsBuilder().setCrossProducts(0, -1)));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aSignatureDoesNotExcuseAFault(Consumer<ManifestMessage.Builder> fault) throws IOException {
    ManifestMessage.Builder message =
        ManifestMessage.parseFrom(MANIFEST.sign(KEY).getPayload()).toBuilder();
    fault.accept(message);

    assertRefused(
        MALFORMED_RELEASE, () -> open(Dsse.MANIFEST.sign(message.build().toByteString(), KEY)));
  }

  /** The limits of docs/operations.md: 1,000 columns, 2 million rows and 50 million values. */
  @ParameterizedTest
  @CsvSource({
    "1000, 1, false",
    "1001, 1, true",
    "25, 2000000, false",
    "1, 2000001, true",
    "100, 500000, false",
    "100, 500001, true"
  })
  void aReleaseMayReachEachLimitButNotPassIt(int columns, int rows, boolean over) {
    assertThat(ReleaseLimits.excess(Manifests.numbers(columns), rows).isPresent()).isEqualTo(over);
  }
}
