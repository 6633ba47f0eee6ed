/** The solver on awkward simulated tables, with R as the judge. */
@Internal
@NullMarked
package org.gramshare.validation.roots;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
