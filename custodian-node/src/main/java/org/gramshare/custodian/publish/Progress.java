package org.gramshare.custodian.publish;

import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.report.CallReview;
import org.gramshare.custodian.spec.Remedy;

/** Hears how a publish is going, on the caller's thread. By throwing, it stops the publish. */
public interface Progress {
  /** So many rows of the table are read. Fixing reads it again, from none. */
  default void read(long rows) {}

  /** The table is read, and the sample is being drawn and checked. */
  default void sampling() {}

  /**
   * A plugin has done this share, from 0 to 1, of its training on so many rows. It trains for the
   * sample, and again for the membership test.
   */
  default void learning(String generator, int rows, double share) {}

  /** Fixing has applied a remedy. */
  default void applied(Remedy remedy) {}

  /** All is known, and nothing is stored yet. A passphrase is asked for only after this. */
  default void assessed(Assessment assessment) {}

  /** The same, for a private release. No budget is spent yet. */
  default void assessed(PrivateAssessment assessment) {}

  /** The policy refuses a private release. */
  default void refused(Findings findings) {}

  /** The same, for a site's part in a consortium's sum, or for the sum. */
  default void reviewed(CallReview review) {}
}
