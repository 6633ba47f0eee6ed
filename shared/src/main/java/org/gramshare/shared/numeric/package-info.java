/** Numeric kernels: the raw loops under the statistics. */
@Internal
@NullMarked
package org.gramshare.shared.numeric;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
