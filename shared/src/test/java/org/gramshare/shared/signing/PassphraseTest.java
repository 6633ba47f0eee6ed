package org.gramshare.shared.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.NO_PASSPHRASE;
import static org.gramshare.shared.Reason.UNDECODABLE_TEXT;
import static org.gramshare.shared.Refusals.assertRefused;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PassphraseTest {
  private final List<String> prompts = new ArrayList<>();

  /** No variable is set, and somebody types these lines and then leaves. */
  private Passphrase typing(String... lines) {
    Iterator<String> typed = List.of(lines).iterator();
    return new Passphrase(
        "VARIABLE",
        null,
        prompt -> {
          prompts.add(prompt);
          return typed.hasNext() ? typed.next().toCharArray() : null;
        });
  }

  private static Passphrase held(String text) {
    return Passphrase.of(text.toCharArray());
  }

  private static boolean opens(Passphrase passphrase, String secretOfKey) {
    return passphrase
        .unlock(secret -> Optional.of(new String(secret)).filter(secretOfKey::equals))
        .isPresent();
  }

  @Test
  void aVariableThatIsSetProtectsNewKeys() {
    Passphrase passphrase = Passphrase.fromEnvironment("PATH");

    assertThat(passphrase.protectsNewKeys()).isTrue();
    assertThat(opens(passphrase, System.getenv("PATH"))).isTrue();
    assertThat(Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET").protectsNewKeys()).isFalse();
  }

  @Test
  void theCallerMayWipeItsOwnCopy() {
    char[] secret = "secret".toCharArray();
    Passphrase passphrase = Passphrase.of(secret);
    Arrays.fill(secret, ' ');

    assertThat(new String(passphrase.required().forNewKey())).isEqualTo("secret");
  }

  @Test
  void itIsAskedForOnceAndOnlyWhenNeeded() {
    Passphrase passphrase = typing("secret");
    assertThat(prompts).isEmpty();

    assertThat(opens(passphrase, "secret")).isTrue();
    assertThat(opens(passphrase, "other")).isFalse();
    assertThat(prompts).hasSize(1);
  }

  @Test
  void withNoTerminalTheVariableIsNamed() {
    assertThat(assertRefused(NO_PASSPHRASE, () -> opens(typing(), "secret")))
        .hasMessageContaining("VARIABLE");
  }

  @Test
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to tell.
  void aProcessWithNoConsoleHasNobodyToAsk() {
    assumeTrue(System.console() == null, "A console would wait for an answer.");

    assertRefused(NO_PASSPHRASE, Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET")::required);
  }

  @Test
  void aNewPassphraseIsTypedTwice() {
    Passphrase passphrase = typing("secret", "secret").required();

    assertThat(prompts).hasSize(2);
    assertThat(passphrase.protectsNewKeys()).isTrue();
    assertThat(new String(passphrase.forNewKey())).isEqualTo("secret");
  }

  @Test
  void aMistypedNewPassphraseIsRefused() {
    assertRefused(NO_PASSPHRASE, () -> typing("secret", "secrte").required());
  }

  @Test
  void anEmptyNewPassphraseIsRefused() {
    assertRefused(NO_PASSPHRASE, () -> typing("", "").required());
  }

  @Test
  void aKeyUnderTheWholePassphraseIsNotWeak() {
    Passphrase passphrase = held("grün");

    assertThat(opens(passphrase, "grün")).isTrue();
    assertThat(passphrase.openedWeakKey()).isFalse();
    assertThat(opens(held("grön"), "grün")).isFalse();
  }

  /** The letter takes two bytes in UTF-8, and one in Latin-1. */
  @Test
  void aKeyThatLostLettersOpensAndIsWeakUntilItIsReplaced() {
    for (String blanked : List.of("gr\uFFFD\uFFFDn", "gr\uFFFDn")) {
      Passphrase passphrase = held("grün");

      assertThat(opens(passphrase, blanked)).isTrue();
      assertThat(passphrase.openedWeakKey()).isTrue();
      passphrase.keysReplaced();
      assertThat(passphrase.openedWeakKey()).isFalse();
    }
  }

  @Test
  void asciiEndsAt127() {
    assertThat(opens(held("\u007f\u0080"), "\u007f\uFFFD")).isTrue();
  }

  @Test
  void aPassphraseThatLostLettersIsBlamedOnTheLocale() {
    assertRefused(UNDECODABLE_TEXT, held("gr\uFFFDn")::forNewKey);
    assertRefused(UNDECODABLE_TEXT, () -> opens(held("gr\uFFFDn"), "grün"));
  }
}
