package org.gramshare.custodian.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Refusals.assertRefused;
import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.signing.Passphrase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class SigningKeyTest {
  private static final Passphrase NONE = Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET");

  @ParameterizedTest
  @CsvFileSource(files = "../testdata/rfc/ed25519.csv", numLinesToSkip = 1)
  void itSignsAsTheRfcDoes(String secret, String publicKey, String message, String signature) {
    SigningKey key =
        new SigningKey(new Ed25519PrivateKeyParameters(ByteString.fromHex(secret).toByteArray()));

    assertThat(key.verifyingKey().bytes()).isEqualTo(ByteString.fromHex(publicKey));
    assertThat(key.sign(ByteString.fromHex(message))).isEqualTo(ByteString.fromHex(signature));
  }

  @Test
  void newKeysDiffer() {
    assertThat(SigningKey.generate().verifyingKey())
        .isNotEqualTo(SigningKey.generate().verifyingKey());
  }

  @Test
  void itIsReadBackFromItsFile(@TempDir Path folder) {
    SigningKey key = SigningKey.generate();
    key.write(folder.resolve("key.pem"), NONE);

    assertThat(SigningKey.read(folder.resolve("key.pem"), NONE).verifyingKey())
        .isEqualTo(key.verifyingKey());
  }

  @Test
  void aTlsKeyIsNotASigningKey(@TempDir Path folder) {
    TransportKey.forNode("a").write(folder.resolve("key.pem"), NONE);

    assertRefused(WRONG_FILE, () -> SigningKey.read(folder.resolve("key.pem"), NONE));
  }
}
