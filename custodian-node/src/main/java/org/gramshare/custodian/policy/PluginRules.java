package org.gramshare.custodian.policy;

import java.util.List;
import java.util.ServiceLoader;
import org.gramshare.custodian.spi.PolicyRule;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/** A site's own rules, from the class path. Each gives its reason and its remedy in a sentence. */
final class PluginRules {
  private PluginRules() {}

  static void check(Proposal proposal, Rows sample, Findings findings) {
    check(proposal.dataset(), proposal.table().moments(), sample, findings);
  }

  static void check(String dataset, Moments moments, Rows sample, Findings findings) {
    for (PolicyRule plugin : ServiceLoader.load(PolicyRule.class)) {
      plugin
          .violations(dataset, moments, sample)
          .forEach(problem -> findings.addViolation(plugin.name(), problem, List.of()));
    }
  }
}
