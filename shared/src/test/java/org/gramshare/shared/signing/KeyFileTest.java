package org.gramshare.shared.signing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.UNDECODABLE_TEXT;
import static org.gramshare.shared.Reason.WRONG_FILE;
import static org.gramshare.shared.Reason.WRONG_PASSPHRASE;
import static org.gramshare.shared.Refusals.assertRefused;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.gramshare.shared.identity.NodeCard;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyFileTest {
  private static final Path TESTDATA = Path.of(System.getProperty("gramshare.root"), "testdata");
  private static final Passphrase NONE = Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET");
  private static final String SECRET = "grüne Äpfel 🍏";

  /** The example of RFC 8410, section 10.3. */
  private static final String EXAMPLE =
      "MC4CAQAwBQYDK2VwBCIEINTuctv5E1hK1bbY8fdp+K06/nwoy/HU++CXqI9EdVhC";

  private static final PrivateKeyInfo KEY =
      PrivateKeyInfo.getInstance(Base64.getDecoder().decode(EXAMPLE));

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void name() {
    file = folder.resolve("key.pem");
  }

  private static Passphrase passphrase(String text) {
    return Passphrase.of(text.toCharArray());
  }

  private static String pem(String type, String base64) {
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(type, base64, type);
  }

  private static ByteString publicHalf(PrivateKeyInfo key) throws IOException {
    return ByteString.copyFrom(
        ((Ed25519PrivateKeyParameters) PrivateKeyFactory.createKey(key))
            .generatePublicKey()
            .getEncoded());
  }

  /** Runs in the folder. The secret goes in a file, since the locale may not be able to pass it. */
  private String openssl(String arguments) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("secret"), SECRET);
    Process process;
    try {
      process =
          new ProcessBuilder(("openssl " + arguments).split(" ", -1))
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
    } catch (IOException e) {
      return abort("OpenSSL is not installed.");
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @Test
  void aPlainKeyIsWrittenAsTheRfcShowsIt() {
    KeyFile.write(file, KEY, NONE);

    assertThat(file).content().isEqualToNormalizingNewlines(pem("PRIVATE KEY", EXAMPLE));
    assertThat(KeyFile.isProtected(file)).isFalse();
    assertThat(KeyFile.read(file, NONE)).isEqualTo(KEY);
  }

  @Test
  void onlyItsOwnerCanReadIt() throws IOException {
    assumeTrue(file.getFileSystem().supportedFileAttributeViews().contains("posix"));
    KeyFile.write(file, KEY, NONE);

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void aProtectedKeyNeedsItsPassphrase() {
    KeyFile.write(file, KEY, passphrase(SECRET));

    assertThat(KeyFile.isProtected(file)).isTrue();
    assertThat(KeyFile.read(file, passphrase(SECRET))).isEqualTo(KEY);
    assertThat(
            assertRefused(WRONG_PASSPHRASE, () -> KeyFile.read(file, passphrase("other"))).fields())
        .containsEntry("file", file.toString());
  }

  @Test
  void eachFileHasItsOwnSaltAndInitialVector() {
    PBES2Parameters one = freshParameters();
    PBES2Parameters other = freshParameters();

    assertThat(one.getKeyDerivationFunc()).isNotEqualTo(other.getKeyDerivationFunc());
    assertThat(one.getEncryptionScheme()).isNotEqualTo(other.getEncryptionScheme());
    assertThat(PBKDF2Params.getInstance(one.getKeyDerivationFunc().getParameters()).getSalt())
        .hasSize(16);
  }

  private static PBES2Parameters freshParameters() {
    return PBES2Parameters.getInstance(
        KeyCipher.fresh(SECRET.toCharArray()).getAlgorithmIdentifier().getParameters());
  }

  /** 0x0927C0 is 600,000, the count of iterations. */
  @Test
  void opensslOpensAProtectedKeyAndFindsItStrong() throws Exception {
    KeyFile.write(file, KEY, passphrase(SECRET));

    assertThat(openssl("pkcs8 -in key.pem -passin file:secret")).contains(EXAMPLE);
    assertThat(openssl("asn1parse -in key.pem"))
        .containsSubsequence(":PBES2", ":PBKDF2", ":0927C0", ":hmacWithSHA256", ":aes-256-cbc");
  }

  @Test
  void aKeyThatOpensslProtectedOpens() throws Exception {
    Files.writeString(folder.resolve("plain.pem"), pem("PRIVATE KEY", EXAMPLE));
    openssl(
        "pkcs8 -topk8 -v2 aes-256-cbc -v2prf hmacWithSHA256 -in plain.pem -out key.pem -passout file:secret");

    assertThat(KeyFile.read(file, passphrase(SECRET))).isEqualTo(KEY);
  }

  @Test
  void aPlainKeyOfVersion01Opens() throws IOException {
    Path home = TESTDATA.resolve("stored/0.1/node");

    assertThat(publicHalf(KeyFile.read(home.resolve("keys/signing-2.pem"), NONE)))
        .isEqualTo(NodeCard.read(home.resolve("card.json")).chain().current().bytes());
  }

  /** See testdata/weak-keys/README.md. */
  @Test
  void aProtectedKeyOfVersion01Opens() throws IOException {
    Path home = TESTDATA.resolve("weak-keys/node");

    assertThat(publicHalf(KeyFile.read(home.resolve("keys/signing-1.pem"), passphrase("grüße"))))
        .isEqualTo(NodeCard.read(home.resolve("card.json")).chain().current().bytes());
  }

  @Test
  void noKeyIsWrittenUnderAPassphraseThatLostLetters() {
    assertRefused(UNDECODABLE_TEXT, () -> KeyFile.write(file, KEY, passphrase("gr\uFFFDn")));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aMissingFileIsRefused() {
    assertRefused(FILE_ACCESS, () -> KeyFile.read(file, NONE));
  }

  @Test
  void aFileWithNoKeyIsRefused() throws IOException {
    Files.writeString(file, "{}");

    assertRefused(WRONG_FILE, () -> KeyFile.read(file, NONE));
  }

  /** The public key is that of RFC 8410, section 10.1. */
  @Test
  void aPublicKeyIsRefused() throws IOException {
    Files.writeString(
        file, pem("PUBLIC KEY", "MCowBQYDK2VwAyEAGb9ECWmEzf6FQbrBZ9w7lshQhqowtrbLDFw4rXAxZuE="));

    assertRefused(WRONG_FILE, () -> KeyFile.read(file, NONE));
  }

  @Test
  void aKeyThatLostBytesIsRefused() throws IOException {
    for (String type : new String[] {"PRIVATE KEY", "ENCRYPTED PRIVATE KEY"}) {
      Files.writeString(file, pem(type, EXAMPLE.substring(0, 40)));

      assertRefused(WRONG_FILE, () -> KeyFile.read(file, NONE));
    }
  }

  @Test
  void aFileThatIsCutShortOrIsNotBase64IsRefused() throws IOException {
    for (String text :
        new String[] {
          pem("PRIVATE KEY", EXAMPLE).substring(0, 60), pem("PRIVATE KEY", "*".repeat(64))
        }) {
      Files.writeString(file, text);

      assertRefused(WRONG_FILE, () -> KeyFile.read(file, NONE));
    }
  }
}
