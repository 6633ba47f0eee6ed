package org.gramshare.custodian.publish;

import org.gramshare.shared.release.Manifest;

/** What came of a request. A refusal is a result and not an error, because it has much to tell. */
public sealed interface PublishResult {
  /** What was found, whatever came of it. */
  Assessment assessment();

  /** The release is signed, stored and logged. */
  record Published(Assessment assessment, Manifest manifest) implements PublishResult {}

  /** The policy allows the release, but this was a dry run. */
  record DryRun(Assessment assessment) implements PublishResult {}

  /** The policy objects. That is logged, unless this was a dry run. */
  record Refused(Assessment assessment) implements PublishResult {}
}
