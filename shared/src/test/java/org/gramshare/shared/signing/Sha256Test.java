package org.gramshare.shared.signing;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The examples of FIPS 180-2, appendix B. */
class Sha256Test {
  @Test
  void partsAreHashedOneAfterAnother() {
    assertThat(Sha256.hex(Sha256.of(ByteString.copyFromUtf8("a"), ByteString.copyFromUtf8("bc"))))
        .isEqualTo("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  }

  @Test
  void aStreamIsHashedToItsEnd() throws IOException {
    byte[] million = "a".repeat(1_000_000).getBytes(US_ASCII);

    assertThat(Sha256.hex(Sha256.of(new ByteArrayInputStream(million))))
        .isEqualTo("cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
  }
}
