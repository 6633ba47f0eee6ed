package org.gramshare.custodian.policy;

import java.util.List;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.Manifest;

/** One exact Gram matrix that has already left the node, and the release that held it. */
record EarlierMatrix(Manifest release, Moments moments) {
  static List<EarlierMatrix> allOf(Manifest release) {
    return release.moments().exactMatrices().stream()
        .map(moments -> new EarlierMatrix(release, moments))
        .toList();
  }

  Schema schema() {
    return release.schema();
  }

  String title() {
    return "version " + release.version() + " of " + release.dataset();
  }
}
