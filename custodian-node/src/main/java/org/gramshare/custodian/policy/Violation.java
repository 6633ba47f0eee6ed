package org.gramshare.custodian.policy;

import java.util.List;
import org.gramshare.custodian.spec.Remedy;

/**
 * One way in which a release breaks the policy.
 *
 * @param rule the key in policy.yaml, or a plugin's name
 * @param problem what is wrong and what cures it, for the steward alone
 * @param remedies the cure as lines for the spec, where the spec can give it
 */
public record Violation(String rule, String problem, List<Remedy> remedies) {}
