/**
 * Turns bytes from a file or a node into a {@link org.gramshare.analyst.verify.Release}, or throws.
 */
@NullMarked
package org.gramshare.analyst.verify;

import org.jspecify.annotations.NullMarked;
