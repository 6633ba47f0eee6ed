/**
 * The privacy policy: its limits, and one small class for each rule. Its findings stay at the node.
 */
@Internal
@NullMarked
package org.gramshare.custodian.policy;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
