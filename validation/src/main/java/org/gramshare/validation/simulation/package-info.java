/** The paper's experiments, on the product's own generator and estimator. */
@Internal
@NullMarked
package org.gramshare.validation.simulation;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
