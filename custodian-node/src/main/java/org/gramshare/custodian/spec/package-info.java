/** The dataset spec: what the steward wants released, and how. */
@Internal
@NullMarked
package org.gramshare.custodian.spec;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
