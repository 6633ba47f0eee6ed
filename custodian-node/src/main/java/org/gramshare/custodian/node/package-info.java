/** What a node does: publish, grant, deliver, change keys and back up. Each act is logged. */
@Internal
@NullMarked
package org.gramshare.custodian.node;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
