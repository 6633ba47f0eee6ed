/**
 * The corrected estimating equation: alignment, Newton's method and the row influences.
 *
 * <p>Everything works on z = R⁻ᵀx, where R'R is the real Gram matrix. There the Gram matrix is the
 * identity, aligning the sample is just whitening it, and no column's scale matters.
 */
@Internal
@NullMarked
package org.gramshare.shared.solver;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
