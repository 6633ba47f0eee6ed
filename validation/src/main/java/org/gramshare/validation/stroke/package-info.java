/** The stroke trial as a study of 12 hospitals under one plan, beside R on the real rows. */
@Internal
@NullMarked
package org.gramshare.validation.stroke;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
