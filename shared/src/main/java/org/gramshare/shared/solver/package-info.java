/**
 * The fitting core of both sides: an {@link org.gramshare.shared.solver.EstimatingEquation}, a
 * {@link org.gramshare.shared.solver.Solver} of any such equation, and each {@link
 * org.gramshare.shared.solver.VarianceTerm} of its root.
 *
 * <p>Everything works on z = R⁻ᵀx, where R'R is the real Gram matrix. There the Gram matrix is the
 * identity, aligning the sample is just whitening it, and no column's scale matters.
 */
@Internal
@NullMarked
package org.gramshare.shared.solver;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
