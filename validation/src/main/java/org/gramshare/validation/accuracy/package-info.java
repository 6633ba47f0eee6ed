/** Accuracy and privacy of releases of the real public tables. */
@Internal
@NullMarked
package org.gramshare.validation.accuracy;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
