package org.gramshare.custodian.consortium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.bouncycastle.util.BigIntegers;
import org.gramshare.custodian.Plans;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.publish.Progress;
import org.gramshare.custodian.publish.PublishRequest;
import org.gramshare.custodian.spec.Overrides;
import org.gramshare.custodian.store.AgreementKey;
import org.gramshare.custodian.sum.Addend;
import org.gramshare.custodian.sum.Layout;
import org.gramshare.custodian.sum.Residues;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.ShareMessage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the lead holds once it has opened the shares, and what it makes of shares that are signed
 * but wrong.
 */
class SecureSumTest {
  private static final Plan PLAN = Plans.plan(Plans.SEX, Plans.number("marker", "", 0, 10));
  private static final Layout LAYOUT = Layout.of(PLAN.data());
  private static final Progress QUIET = new Progress() {};

  @TempDir Path folder;
  private final List<Custodian> nodes = new ArrayList<>();
  private CallFile call;

  @BeforeEach
  void convene() {
    for (String name : List.of("lead", "b", "c", "d")) {
      Custodian.init(
          folder.resolve(name), name, Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET"));
      nodes.add(Custodian.open(folder.resolve(name)));
    }
    call = newCall();
  }

  private CallFile newCall() {
    return CallFile.convene(
        nodes.get(0),
        Plans.signed(PLAN),
        nodes.stream().map(Custodian::card).toList(),
        List.of(),
        folder.resolve("call"));
  }

  @AfterEach
  void close() {
    nodes.forEach(Custodian::close);
  }

  private CallRequest request(int site) throws IOException {
    Path table = Files.write(folder.resolve(site + ".csv"), Tables.patients(150, site));
    return new CallRequest(
        call,
        new PublishRequest(
            Optional.empty(),
            table.toString(),
            Optional.of(call.plan()),
            Optional.empty(),
            new Overrides(
                Map.of(),
                Optional.empty(),
                List.of(),
                List.of(),
                List.of(),
                Optional.empty(),
                Optional.empty()),
            new PublishRequest.Sample.BuiltIn(),
            PublishRequest.Mode.PUBLISH,
            true,
            Optional.empty()),
        false);
  }

  private Path share(int site) throws IOException {
    Path file = folder.resolve(site + ".share");
    Contributing.run(nodes.get(site), request(site), Optional.of(file), QUIET);
    return file;
  }

  private ShareMessage opened(int site) throws IOException {
    return Share.unseal(
        share(site),
        call.call(),
        nodes.get(site).card(),
        nodes.get(0).calls().agreementKey(call.call().lead()));
  }

  private Residues masks(int site, int count) {
    NodeCard card = nodes.get(site).card();
    return Masks.apply(
        Residues.fromBytes(ByteString.copyFrom(new byte[count * Residues.BYTES])),
        call.call(),
        card,
        nodes.get(site).calls().agreementKey(card));
  }

  /**
   * Pearson's test of the bytes' counts, and the worst of the 192 bits' shares of ones by
   * Bonferroni. Each wrongly fails once in a million.
   */
  private static boolean looksRandom(ByteString bytes) {
    long[] counts = new long[256];
    bytes.forEach(value -> counts[value & 0xff]++);
    double expected = bytes.size() / 256.0;
    double chiSquare =
        Arrays.stream(counts)
            .mapToDouble(count -> Math.pow((double) count - expected, 2) / expected)
            .sum();
    int numbers = bytes.size() / Residues.BYTES;
    double worstBit =
        IntStream.range(0, 8 * Residues.BYTES)
            .mapToDouble(
                bit ->
                    Math.abs(
                            IntStream.range(0, numbers)
                                    .map(
                                        i ->
                                            (bytes.byteAt(i * Residues.BYTES + bit / 8)
                                                    >> (bit % 8))
                                                & 1)
                                    .sum()
                                - numbers / 2.0)
                        / Math.sqrt(numbers / 4.0))
            .max()
            .orElseThrow();
    return chiSquare > 155 && chiSquare < 385 && worstBit < 5.9;
  }

  @Test
  void withoutOneShareTheLeadHoldsRandomBytes() throws IOException {
    ByteString oneShare = ByteString.EMPTY;
    ByteString allButOne = ByteString.EMPTY;
    ByteString all = ByteString.EMPTY;
    for (int round = 0; round < 8; round++) {
      call = newCall();
      List<Residues> masked = new ArrayList<>();
      for (int site = 1; site < nodes.size(); site++) {
        masked.add(Residues.fromBytes(opened(site).getMasked()));
      }
      Residues view = masks(0, Addend.size(LAYOUT)).plus(masked.get(0)).plus(masked.get(1));
      oneShare = oneShare.concat(masked.get(0).toBytes());
      allButOne = allButOne.concat(view.toBytes());
      all = all.concat(view.plus(masked.get(2)).toBytes());
    }
    assertThat(looksRandom(oneShare)).isTrue();
    assertThat(looksRandom(allButOne)).isTrue();
    assertThat(looksRandom(all)).isFalse();
    assertThat(new BigInteger(all.substring(0, Residues.BYTES).toByteArray())).isEqualTo(450);
  }

  @Test
  void masksCancelAndNoTwoCallsHaveTheSame() {
    Residues first = masks(1, 5);
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(site -> masks(site, 5))
                .reduce(Residues::plus)
                .orElseThrow()
                .toBytes()
                .toByteArray())
        .containsOnly(0);
    call = newCall();
    assertThat(masks(1, 5).toBytes()).isNotEqualTo(first.toBytes());
  }

  @Test
  void onlyTheLeadCanOpenAShare() throws IOException {
    Path share = share(1);
    assertThatThrownBy(
            () ->
                Share.unseal(
                    share,
                    call.call(),
                    nodes.get(1).card(),
                    nodes.get(2).calls().agreementKey(nodes.get(2).card())))
        .isInstanceOfSatisfying(
            GramshareException.class, e -> assertThat(e.reason()).isEqualTo(Reason.ALTERED_SHARE));
  }

  /** Member b edits its share, and has a node sign it. */
  private void assertRefused(
      UnaryOperator<ShareMessage.Builder> edit, int signer, Reason reason, String words)
      throws IOException {
    Path wrong =
        Files.write(
            folder.resolve("wrong.share"),
            Share.seal(
                    edit.apply(opened(1).toBuilder()).build(),
                    call.call(),
                    "b",
                    nodes.get(signer).calls().signer())
                .toByteArray());
    List<Path> shares = List.of(wrong, share(2), share(3));
    CallRequest request = request(0);
    assertThatThrownBy(() -> Combining.run(nodes.get(0), request, shares, QUIET))
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            GramshareException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    assertThat(nodes.get(0).releases()).isEmpty();
  }

  /**
   * Adds to the entry of the Gram matrix in a row and a column, where the intercept, age, died,
   * sexM and marker are 0 to 4.
   */
  private static UnaryOperator<ShareMessage.Builder> adding(
      int row, int column, BigInteger amount) {
    byte[] bytes = new byte[Addend.size(LAYOUT) * Residues.BYTES];
    BigIntegers.asUnsignedByteArray(
        amount.abs(), bytes, (row * (row + 1) / 2 + column) * Residues.BYTES, Residues.BYTES);
    Residues change = Residues.fromBytes(ByteString.copyFrom(bytes));
    return share ->
        share.setMasked(
            (amount.signum() > 0
                    ? Residues.fromBytes(share.getMasked()).plus(change)
                    : Residues.fromBytes(share.getMasked()).minus(change))
                .toBytes());
  }

  @Test
  void aSumThatNoRowsCouldGiveIsRefusedByName() throws IOException {
    assertRefused(adding(1, 1, BigInteger.ONE.shiftLeft(170)), 1, Reason.SUM_OVERFLOW, "overflows");
    assertRefused(
        adding(0, 0, BigInteger.valueOf(-100)),
        1,
        Reason.INVALID_SUM,
        "not as many as the members say");
    assertRefused(
        adding(4, 4, BigInteger.ONE.shiftLeft(126)),
        1,
        Reason.INVALID_SUM,
        "'marker' must have values outside the plan's bounds");
    assertRefused(
        adding(4, 1, BigInteger.ONE.shiftLeft(124)), 1, Reason.INVALID_SUM, "negative variance");
    assertRefused(
        adding(3, 3, BigInteger.ONE.shiftLeft(100).negate()),
        1,
        Reason.INVALID_SUM,
        "whole counts");
  }

  @Test
  void aShareThatIsNotItsMembersOrNotThePlansIsRefused() throws IOException {
    assertRefused(share -> share, 2, Reason.ALTERED_SHARE, "was altered");
    assertRefused(
        share -> share.setMasked(share.getMasked().substring(Residues.BYTES)),
        1,
        Reason.ALTERED_SHARE,
        "signed by b, but cannot be used");
    ShareMessage.Stratum.Builder stratum =
        ShareMessage.Stratum.newBuilder()
            .setRows(150)
            .addAllTotals(List.of(9_000.0, 50.0, 75.0, 150.0));
    assertRefused(
        share -> share.setStratum(stratum.clone().addAllSample(List.of(140.0, 0.0, 1.0, 1.0))),
        1,
        Reason.VALUES_OUT_OF_RANGE,
        "'age' has a value outside the plan's bounds");
    assertRefused(
        share ->
            share.setStratum(
                stratum
                    .clone()
                    .addAllSample(List.of(40.0, 0.0, 1.0, 1.0))
                    .setTotals(1, Double.NaN)),
        1,
        Reason.VALUES_OUT_OF_RANGE,
        "total of 'died'");
    Envelope others = opened(2).getStatement();
    assertRefused(
        share -> share.setStatement(others),
        1,
        Reason.UNTRUSTED_KEY,
        "signed by b, but cannot be used");
  }

  @Test
  void aKeyOfSmallOrderAgreesNothing() {
    assertThat(
            AgreementKey.generate()
                .agree(ByteString.copyFrom(new byte[32]), ByteString.EMPTY, ByteString.EMPTY))
        .isEmpty();
  }
}
