/** Who is who: names, public cards, and the pinned TLS that goes with them. */
@Internal
@NullMarked
package org.gramshare.shared.identity;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
