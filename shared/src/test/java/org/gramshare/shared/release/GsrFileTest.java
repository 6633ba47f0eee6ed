package org.gramshare.shared.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.UNSUPPORTED_RELEASE;
import static org.gramshare.shared.Refusals.assertRefused;

import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.gramshare.v1.ReleasePart;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GsrFileTest {
  private static final String START = "47535201";

  /** Four bytes of length, then field 2 with the one byte 'x'. */
  private static final String FRAME = "00000003" + "120178";

  private static final ReleasePart PART =
      ReleasePart.newBuilder().setChunk(ByteString.copyFromUtf8("x")).build();

  private static List<ReleasePart> read(String hex) throws IOException {
    List<ReleasePart> parts = new ArrayList<>();
    GsrFile.read(ByteString.fromHex(hex).newInput()).forEachRemaining(parts::add);
    return parts;
  }

  @Test
  void aFileIsItsMarkAndThenEachPartAfterItsLength() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    GsrFile.start(out);
    GsrFile.append(out, PART);

    assertThat(out.toByteArray()).asHexString().isEqualTo(START + FRAME);
    assertThat(read(START + FRAME + FRAME)).containsExactly(PART, PART);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "4753", "504b0304"})
  void anotherKindOfFileIsRefused(String hex) {
    assertRefused(MALFORMED_RELEASE, () -> read(hex));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "00", "02"})
  void anotherVersionIsRefused(String version) {
    assertRefused(UNSUPPORTED_RELEASE, () -> read("475352" + version));
  }

  @Test
  void aCutInsideAPartIsRefused() {
    for (int digits = 2; digits < FRAME.length(); digits += 2) {
      String cut = START + FRAME + FRAME.substring(0, digits);
      assertRefused(MALFORMED_RELEASE, () -> read(cut));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"00800001", "7fffffff", "ffffffff"})
  void aLengthOverTheLimitIsRefusedBeforeItIsRead(String length) {
    assertThat(assertRefused(MALFORMED_RELEASE, () -> read(START + length)))
        .hasMessageContaining("limit");
  }

  @ParameterizedTest
  @CsvSource({
    "no message, 00000001ff",
    "an unknown field, 000000051201787801",
    "a field twice, 00000006120179120178",
    "a padded length, 0000000412810078"
  })
  void aPartThatWritingWouldNotProduceIsRefused(String fault, String frame) {
    assertRefused(MALFORMED_RELEASE, () -> read(START + frame));
  }

  @Test
  void aNewerNodesUnknownFieldIsDroppedBeforeWriting() throws IOException {
    assertThat(GsrFile.canonical(ReleasePart.parseFrom(ByteString.fromHex("1201787801"))))
        .isEqualTo(PART);
  }
}
