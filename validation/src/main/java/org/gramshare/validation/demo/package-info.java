/** What {@code ./demo} needs beyond the public commands. */
@Internal
@NullMarked
package org.gramshare.validation.demo;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
