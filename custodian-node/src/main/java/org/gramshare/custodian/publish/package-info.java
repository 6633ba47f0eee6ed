/** Publishing as one call for the steward: a request, and what came of it. */
@Internal
@NullMarked
package org.gramshare.custodian.publish;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
