package org.gramshare.custodian.spi;

import java.util.List;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/** A rule on top of the policy, checked at publishing. It can refuse a release, never allow one. */
public interface PolicyRule {
  /** The name under which its violations are listed and logged. */
  String name();

  /**
   * What is wrong with the release, one sentence each, with the remedy. Only the steward sees them.
   */
  List<String> violations(String dataset, Moments moments, Rows sample);
}
