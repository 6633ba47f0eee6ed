/** Speed: whole commands beside their peers, a node under load, and the kernels. */
@Internal
@NullMarked
package org.gramshare.validation.benchmark;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
