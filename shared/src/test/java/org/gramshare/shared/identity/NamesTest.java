package org.gramshare.shared.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.BAD_NAME;
import static org.gramshare.shared.Refusals.assertRefused;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
  @ParameterizedTest
  @ValueSource(strings = {"a", "7", "site-a", "Sepsis_2027.v2"})
  void aNameIsLettersDigitsAndAFewMarks(String name) {
    assertThat(Names.check("a node", name)).isEqualTo(name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", ".", "..", "-a", "a/b", "a\\b", "a b", "a\n", "a@b", "a,b", "a=b", "é"})
  void whatCouldMisleadAPathALogOrACertificateIsRefused(String name) {
    assertRefused(BAD_NAME, () -> Names.check("a node", name));
  }

  @Test
  void sixtyFourCharactersAreTheLimit() {
    assertThat(Names.isValid("a".repeat(64))).isTrue();
    assertThat(Names.isValid("a".repeat(65))).isFalse();
  }
}
