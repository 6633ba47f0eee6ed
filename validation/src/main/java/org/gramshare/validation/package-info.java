/** The project's own evidence: simulations, benchmarks and the demo's comparison. */
@Internal
@NullMarked
package org.gramshare.validation;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
