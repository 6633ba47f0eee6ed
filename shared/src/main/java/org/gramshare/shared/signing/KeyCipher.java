package org.gramshare.shared.signing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bouncycastle.asn1.nist.NISTObjectIdentifiers.id_aes256_CBC;
import static org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers.id_PBES2;
import static org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers.id_PBKDF2;

import java.io.InputStream;
import java.io.OutputStream;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.pkcs.EncryptionScheme;
import org.bouncycastle.asn1.pkcs.KeyDerivationFunc;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.BufferedBlockCipher;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.io.CipherInputStream;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.util.CipherFactory;
import org.bouncycastle.crypto.util.PBKDF2Config;
import org.bouncycastle.operator.GenericKey;
import org.bouncycastle.operator.InputDecryptor;
import org.bouncycastle.operator.OutputEncryptor;

/**
 * The cipher under which bcpkix encrypts and decrypts a key file: PBES2, with PBKDF2-HMAC-SHA256
 * and AES-256-CBC.
 *
 * <p>The operators that come with bcpkix need Bouncy Castle as a JCE provider. Oracle's JDK takes a
 * provider only from a signed jar, and checking that signature would add over half a second to
 * every command. So this one calls Bouncy Castle's ciphers directly.
 */
final class KeyCipher implements OutputEncryptor, InputDecryptor {
  /** What OWASP advises for PBKDF2-HMAC-SHA256. */
  private static final int ITERATIONS = 600_000;

  private static final int KEY_BITS = 256;

  private final AlgorithmIdentifier algorithm;
  private final KeyParameter key;

  private KeyCipher(AlgorithmIdentifier algorithm, KeyParameter key) {
    this.algorithm = algorithm;
    this.key = key;
  }

  /** The cipher for a new file, with a salt and an initial vector of its own. */
  static KeyCipher fresh(char[] secret) {
    PBKDF2Params stretching =
        new PBKDF2Params(Nonces.fresh().toByteArray(), ITERATIONS, PBKDF2Config.PRF_SHA256);
    PBES2Parameters parameters =
        new PBES2Parameters(
            new KeyDerivationFunc(id_PBKDF2, stretching),
            new EncryptionScheme(id_aes256_CBC, new DEROctetString(Nonces.fresh().toByteArray())));
    return of(new AlgorithmIdentifier(id_PBES2, parameters), secret);
  }

  /** The cipher that a file names. Deriving its key is slow on purpose. */
  static KeyCipher of(AlgorithmIdentifier algorithm, char[] secret) {
    PBKDF2Params stretching =
        PBKDF2Params.getInstance(parameters(algorithm).getKeyDerivationFunc().getParameters());
    PKCS5S2ParametersGenerator pbkdf2 = new PKCS5S2ParametersGenerator(new SHA256Digest());
    pbkdf2.init(
        new String(secret).getBytes(UTF_8),
        stretching.getSalt(),
        stretching.getIterationCount().intValueExact());
    return new KeyCipher(algorithm, (KeyParameter) pbkdf2.generateDerivedParameters(KEY_BITS));
  }

  @Override
  public AlgorithmIdentifier getAlgorithmIdentifier() {
    return algorithm;
  }

  @Override
  public GenericKey getKey() {
    return new GenericKey(algorithm, key.getKey());
  }

  @Override
  public OutputStream getOutputStream(OutputStream encrypted) {
    return CipherFactory.createOutputStream(encrypted, cipher(true));
  }

  @Override
  public InputStream getInputStream(InputStream encrypted) {
    return new CipherInputStream(encrypted, cipher(false));
  }

  private BufferedBlockCipher cipher(boolean encrypts) {
    AlgorithmIdentifier scheme =
        AlgorithmIdentifier.getInstance(
            parameters(algorithm).getEncryptionScheme().toASN1Primitive());
    return (BufferedBlockCipher) CipherFactory.createContentCipher(encrypts, key, scheme);
  }

  private static PBES2Parameters parameters(AlgorithmIdentifier algorithm) {
    return PBES2Parameters.getInstance(algorithm.getParameters());
  }
}
