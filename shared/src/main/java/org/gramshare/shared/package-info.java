/** The error vocabulary of both sides, and the mark on what is not API. */
@NullMarked
package org.gramshare.shared;

import org.jspecify.annotations.NullMarked;
