package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.validation.Failures.assertFails;

import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Text from a system whose locale is not installed, or is not the text's own. */
class LocaleIT {
  /** "grüße" for printf, since this JVM might not be able to pass it on. */
  private static final String IN_UTF_8 = "gr\\303\\274\\303\\237e";

  private static final String IN_LATIN_1 = "gr\\374\\337e";

  @TempDir Path folder;

  private Run initWith(String variable, String bytes) {
    String script = "export %s=\"$(printf '%s')\"; exec \"$0\" init --name alice";
    ProcessBuilder command =
        Programs.command(
            "sh", "-c", script.formatted(variable, bytes), Programs.inCheckout("bin/gramshare"));
    command.environment().put("LC_ALL", "xx_XX.UTF-8");
    command.environment().put("GRAMSHARE_HOME", "alice");
    return Programs.run(command.directory(folder.toFile()));
  }

  private static Passphrase passphrase(String text) {
    return Passphrase.of(text.toCharArray());
  }

  @Test
  void aPassphraseIsReadWholeUnderAMissingLocale() {
    initWith(Identity.PASSPHRASE_VARIABLE, IN_UTF_8).ok();
    Path home = folder.resolve("alice");

    assertThat(Identity.read(home, passphrase("grüße")).card().name()).isEqualTo("alice");
    assertThatThrownBy(() -> Identity.read(home, passphrase("gröäe")))
        .hasMessageContaining("does not open");
  }

  @Test
  void textThatCannotBeDecodedIsRefused() {
    assertFails(
        initWith(Identity.PASSPHRASE_VARIABLE, IN_LATIN_1), 2, "The passphrase has", "LC_ALL");
    assertFails(initWith("GRAMSHARE_HOME", IN_LATIN_1), 2, "The path gr", "LC_ALL");
    assertFails(
        new Researcher("alice", folder).run("fit", "a.gsr", "--formula", "y ~ gr\uFFFD\uFFFDe"),
        2,
        "Argument 4 has");
    assertThat(folder).isEmptyDirectory();
  }

  /** See testdata/weak-keys/README.md. */
  @Test
  void keysThatLostLettersStillOpenAndRotationMendsThem() {
    Path home = folder.resolve("node");
    Programs.run("cp", "-R", Programs.inCheckout("testdata/weak-keys/node"), home).ok();
    List<String> keys = List.of(home.resolve("keys").toFile().list());

    try (Custodian node =
        new Custodian(home, passphrase("gr\uFFFD\uFFFD\uFFFD\uFFFDe"), Clock.systemUTC())) {
      assertThat(node.audit().checkpoint()).startsWith("gramshare/site-a");
      assertThatThrownBy(() -> node.keys().rotate(true, false))
          .hasMessageContaining("could not be read");
      assertThat(home.resolve("keys").toFile().list()).hasSameElementsAs(keys);
    }
    try (Custodian node = new Custodian(home, passphrase("grüße"), Clock.systemUTC())) {
      assertThat(node.audit().checkpoint()).startsWith("gramshare/site-a");
      assertThat(node.warnings()).singleElement().asString().contains("rotate-key");
      node.keys().rotate(true, false);
      assertThat(node.warnings()).isEmpty();
    }
    try (Custodian node = new Custodian(home, passphrase("gröäe"), Clock.systemUTC())) {
      assertThatThrownBy(() -> node.audit().checkpoint()).hasMessageContaining("does not open");
    }
  }
}
