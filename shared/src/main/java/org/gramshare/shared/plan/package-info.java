/** A study's plan: the one coding, and the derived terms, that an analyst asks of every site. */
@Internal
@NullMarked
package org.gramshare.shared.plan;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
