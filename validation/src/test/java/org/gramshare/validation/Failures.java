package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;

import org.gramshare.validation.harness.Run;

/** What a user sees of a failure. */
public final class Failures {
  private Failures() {}

  /** The exit code, a message with these words, and no stack trace. */
  public static void assertFails(Run run, int status, String... words) {
    assertThat(run.err()).contains("Error: ").contains(words).doesNotContain("\tat ", "Exception");
    assertThat(run.status()).as(run.err()).isEqualTo(status);
  }
}
