package org.gramshare.custodian.spi;

import java.util.List;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/**
 * A hospital's own rule, on top of the policy. It can refuse a release, and never allow one.
 *
 * <p><b>What it sees.</b> What analysts would get: the schema, the real rows' moments and the
 * sample. The built-in rules may yet refuse them, so it must not store them or send them anywhere.
 *
 * <p><b>Guarantees.</b> Nothing is published unless every rule on the class path has passed that
 * very sample. A rule is checked only at publishing, so a new one does not stop a release that is
 * already served.
 *
 * <p><b>Threads.</b> Each sample that is tried, in a dry run too, gets a new instance, which is
 * called from one thread.
 *
 * <p><b>Failure.</b> Any exception ends the publication, and nothing is released. To refuse, return
 * a violation instead: only that is logged as a refusal.
 *
 * <pre>{@code
 * public List<String> violations(String dataset, Moments moments, Rows sample) {
 *   return sample.schema().find("hiv").isPresent()
 *       ? List.of("'hiv' is a restricted subject. Leave it out.")
 *       : List.of();
 * }
 * }</pre>
 */
public interface PolicyRule {
  /** The name under which its violations are listed, and which the audit log records. */
  String name();

  /**
   * What is wrong with a release.
   *
   * @param dataset the name that it would be published under
   * @param moments the Gram matrix of the real rows, by the slots of the sample's schema. For a
   *     private release it is the noisy one, and the budget is spent even if the rule refuses
   * @param sample the synthetic rows
   * @return one sentence for each fault, with its remedy, or none to let it pass. Only the steward
   *     sees them.
   * @throws org.gramshare.shared.GramshareException if it cannot decide, with the cause and the
   *     cure
   */
  List<String> violations(String dataset, Moments moments, Rows sample);
}
