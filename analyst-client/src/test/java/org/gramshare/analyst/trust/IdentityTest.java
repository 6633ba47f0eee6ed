package org.gramshare.analyst.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.analyst.Refusals.assertRefused;
import static org.gramshare.shared.Reason.BAD_NAME;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.NOT_A_HOME;
import static org.gramshare.shared.Reason.WOULD_OVERWRITE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.signing.Passphrase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IdentityTest {
  private static final Passphrase NONE = Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET");

  @TempDir Path home;

  @Test
  void aNewHomeIsReadBack() {
    AnalystCard card = Identity.create(home, "alice", NONE);

    assertThat(Identity.read(home, NONE).card()).isEqualTo(card);
    assertThat(home.toFile().list()).containsExactlyInAnyOrder("card.json", "key.pem");
  }

  @Test
  void aSecondInitKeepsTheKey() throws IOException {
    Identity.create(home, "alice", NONE);
    String key = Files.readString(home.resolve("key.pem"));

    assertRefused(WOULD_OVERWRITE, () -> Identity.create(home, "bob", NONE));
    assertThat(home.resolve("key.pem")).hasContent(key);
  }

  @Test
  void aFolderThatHoldsSomethingElseIsRefused() throws IOException {
    Files.writeString(home.resolve("notes.txt"), "");

    assertRefused(WOULD_OVERWRITE, () -> Identity.create(home, "alice", NONE));
  }

  @Test
  void aBadNameLeavesNothingBehind() {
    assertRefused(BAD_NAME, () -> Identity.create(home, "a,O=b", NONE));
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void aFolderWithNoCardIsNoHome() {
    assertThat(assertRefused(NOT_A_HOME, () -> Identity.read(home, NONE)).fields())
        .containsEntry("file", home.toString());
  }

  @Test
  void aLostKeyIsNamed() throws IOException {
    Identity.create(home, "alice", NONE);
    Files.delete(home.resolve("key.pem"));

    assertThat(assertRefused(FILE_ACCESS, () -> Identity.read(home, NONE)).fields())
        .containsEntry("file", home.resolve("key.pem").toString());
  }
}
