package org.gramshare.analyst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;

/** What a program sees of a failure. */
public final class Refusals {
  private Refusals() {}

  /** Asserts that the work fails for this reason, and returns the failure. */
  public static GramshareException assertRefused(Reason reason, ThrowingCallable work) {
    Throwable thrown = catchThrowable(work);
    assertThat(thrown).as("a failure for %s", reason).isInstanceOf(GramshareException.class);
    GramshareException failure = (GramshareException) thrown;
    assertThat(failure.reason()).as(failure.getMessage()).isEqualTo(reason);
    return failure;
  }
}
