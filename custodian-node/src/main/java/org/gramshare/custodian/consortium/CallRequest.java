package org.gramshare.custodian.consortium;

import org.gramshare.custodian.publish.Progress;
import org.gramshare.custodian.publish.PublishRequest;
import org.gramshare.custodian.report.CallReview;
import org.gramshare.shared.file.WholeFile;

/**
 * What a steward asks of a call, as a member or as its lead.
 *
 * @param site the node's own table, under the call's plan
 * @param alsoAlone whether the node keeps the right to release these people by itself too
 */
public record CallRequest(CallFile call, PublishRequest site, boolean alsoAlone) {
  boolean isDryRun() {
    return site.mode() == PublishRequest.Mode.DRY_RUN;
  }

  /** The report comes before the store, so that nothing leaves without the one asked for. */
  void tell(CallReview review, Progress progress) {
    site.report().ifPresent(file -> WholeFile.writePrivate(file, review.html()));
    progress.reviewed(review);
  }
}
