package org.gramshare.shared.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.gramshare.shared.Reason.BAD_KEY_CHAIN;
import static org.gramshare.shared.Reason.BAD_SIGNATURE;
import static org.gramshare.shared.Refusals.assertRefused;

import com.google.protobuf.ByteString;
import java.math.BigInteger;
import java.util.List;
import org.bouncycastle.util.Arrays;
import org.bouncycastle.util.BigIntegers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A signature is a point R and a number S, each in 32 little-endian bytes (RFC 8032, 5.1). */
class VerifyingKeyTest {
  private static final BigInteger FIELD_PRIME =
      BigInteger.TWO.pow(255).subtract(BigInteger.valueOf(19));
  private static final BigInteger GROUP_ORDER =
      BigInteger.TWO.pow(252).add(new BigInteger("27742317777372353535851937790883648493"));
  private static final ByteString BASE_POINT = ByteString.fromHex("58" + "66".repeat(31));

  private static final Signer SIGNER = new SeededSigner("node");
  private static final VerifyingKey KEY = SIGNER.verifyingKey();
  private static final ByteString MESSAGE = ByteString.copyFromUtf8("a release");
  private static final ByteString SIGNATURE = SIGNER.sign(MESSAGE);
  private static final ByteString POINT = SIGNATURE.substring(0, 32);

  private static void assertWrong(VerifyingKey key, ByteString message, ByteString signature) {
    assertRefused(BAD_SIGNATURE, () -> key.verify(message, signature, "example"));
  }

  private static ByteString littleEndian(BigInteger number) {
    return ByteString.copyFrom(Arrays.reverse(BigIntegers.asUnsignedByteArray(32, number)));
  }

  /**
   * With R the base point and S = 1, the equation SB = R + hA holds whenever hA is the identity.
   * For a key of order at most 8, that is so for one message in 8, and 200 messages all miss with
   * probability 3e-12.
   */
  private static void assertNoSignatureWithoutASecret(ByteString key) {
    ByteString signature = BASE_POINT.concat(littleEndian(BigInteger.ONE));
    for (int i = 0; i < 200; i++) {
      assertWrong(new VerifyingKey(key), ByteString.copyFromUtf8("message " + i), signature);
    }
  }

  @ParameterizedTest
  @CsvFileSource(files = "../testdata/rfc/ed25519.csv", numLinesToSkip = 1)
  void theRfcsSignaturesVerify(String secret, String key, String message, String signature) {
    VerifyingKey verifying = new VerifyingKey(ByteString.fromHex(key));

    assertThatNoException()
        .isThrownBy(
            () ->
                verifying.verify(
                    ByteString.fromHex(message), ByteString.fromHex(signature), "example"));
    assertWrong(verifying, ByteString.fromHex(message + "00"), ByteString.fromHex(signature));
  }

  @Test
  void theSignatureThatTheOtherTestsSpoilVerifies() {
    assertThatNoException().isThrownBy(() -> KEY.verify(MESSAGE, SIGNATURE, "example"));
  }

  @Test
  void anyFlippedBitOfTheSignatureIsRefused() {
    Bits.eachFlipped(SIGNATURE).forEach(signature -> assertWrong(KEY, MESSAGE, signature));
  }

  @Test
  void anyFlippedBitOfTheMessageIsRefused() {
    Bits.eachFlipped(MESSAGE).forEach(message -> assertWrong(KEY, message, SIGNATURE));
  }

  @Test
  void anyFlippedBitOfTheKeyIsRefused() {
    Bits.eachFlipped(KEY.bytes())
        .forEach(key -> assertWrong(new VerifyingKey(key), MESSAGE, SIGNATURE));
  }

  @Test
  void aSignatureThatIsCutShortIsRefused() {
    for (int length = 0; length < SIGNATURE.size(); length++) {
      assertWrong(KEY, MESSAGE, SIGNATURE.substring(0, length));
    }
  }

  @Test
  void aSignatureWithBytesAddedIsRefused() {
    ByteString zero = ByteString.fromHex("00");

    assertWrong(KEY, MESSAGE, SIGNATURE.concat(zero));
    assertWrong(KEY, MESSAGE, zero.concat(SIGNATURE));
    assertWrong(KEY, MESSAGE, SIGNATURE.concat(SIGNATURE));
  }

  @Test
  void aSignatureWithItsHalvesSwappedIsRefused() {
    assertWrong(KEY, MESSAGE, SIGNATURE.substring(32).concat(POINT));
  }

  /** Each satisfies the equation, so only the check that S is below the order stops it. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 8, 14})
  void aMultipleOfTheGroupOrderAddedToSIsRefused(int multiple) {
    BigInteger scalar = new BigInteger(1, Arrays.reverse(SIGNATURE.substring(32).toByteArray()));

    assertWrong(
        KEY,
        MESSAGE,
        POINT.concat(littleEndian(scalar.add(GROUP_ORDER.multiply(BigInteger.valueOf(multiple))))));
  }

  @Test
  void specialValuesOfRAndSAreRefused() {
    List<BigInteger> special =
        List.of(
            BigInteger.ZERO,
            BigInteger.ONE,
            GROUP_ORDER.subtract(BigInteger.ONE),
            GROUP_ORDER,
            FIELD_PRIME.subtract(BigInteger.ONE),
            FIELD_PRIME,
            BigInteger.TWO.pow(256).subtract(BigInteger.ONE));

    for (BigInteger point : special) {
      for (BigInteger scalar : special) {
        assertWrong(KEY, MESSAGE, littleEndian(point).concat(littleEndian(scalar)));
      }
    }
  }

  /** All eight points whose order divides the cofactor. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0100000000000000000000000000000000000000000000000000000000000000",
        "ecffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f",
        "0000000000000000000000000000000000000000000000000000000000000000",
        "0000000000000000000000000000000000000000000000000000000000000080",
        "26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc05",
        "26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc85",
        "c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a",
        "c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac03fa"
      })
  void aKeyOfSmallOrderVerifiesNothing(String key) {
    assertNoSignatureWithoutASecret(ByteString.fromHex(key));
  }

  /** The other spellings of those points: y + p for y, and a sign for an x of zero. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0100000000000000000000000000000000000000000000000000000000000080",
        "ecffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff",
        "edffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f",
        "edffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff",
        "eeffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f",
        "eeffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff"
      })
  void aKeyThatIsNotCanonicalVerifiesNothing(String key) {
    assertNoSignatureWithoutASecret(ByteString.fromHex(key));
  }

  /** No point of the curve has y = 2. */
  @Test
  void aKeyOffTheCurveVerifiesNothing() {
    assertWrong(new VerifyingKey(littleEndian(BigInteger.TWO)), MESSAGE, SIGNATURE);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 31, 33, 64})
  void aKeyOfAnotherLengthIsRefused(int length) {
    assertRefused(BAD_KEY_CHAIN, () -> new VerifyingKey(ByteString.copyFrom(new byte[length])));
  }

  /** From {@code head -c 32 /dev/zero | openssl sha256 -binary | base64}. */
  @Test
  void theFingerprintIsTheHashOfTheKeysBytes() {
    assertThat(new VerifyingKey(ByteString.copyFrom(new byte[32])).fingerprint())
        .isEqualTo("SHA256:Zmh6rfhivXdsj8GLjp+OIAiXFIVu4jOzkCpZHQ1fKSU");
  }
}
