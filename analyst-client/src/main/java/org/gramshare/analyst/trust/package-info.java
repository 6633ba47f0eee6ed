/** The analyst's home: their own key, the nodes they pin, and what they remember of each log. */
@Internal
@NullMarked
package org.gramshare.analyst.trust;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
