/** The families and links of a generalised linear model. */
@NullMarked
package org.gramshare.shared.model;

import org.jspecify.annotations.NullMarked;
