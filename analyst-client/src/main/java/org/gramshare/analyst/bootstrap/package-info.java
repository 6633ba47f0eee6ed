/**
 * The bootstrap of the variance due to synthesis, and the kernels that run its draws in batches.
 */
@Internal
@NullMarked
package org.gramshare.analyst.bootstrap;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
