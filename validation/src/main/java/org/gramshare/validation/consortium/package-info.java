/** A consortium's accuracy, coverage, privacy and cost. */
@Internal
@NullMarked
package org.gramshare.validation.consortium;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
