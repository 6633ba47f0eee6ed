/** Measures private releases: their standard errors, their coverage, and their empirical ε. */
@NullMarked
package org.gramshare.validation.privacy;

import org.jspecify.annotations.NullMarked;
