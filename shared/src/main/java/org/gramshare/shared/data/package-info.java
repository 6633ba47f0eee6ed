/** The values that a release is made of: a schema, moments and rows. */
@NullMarked
package org.gramshare.shared.data;

import org.jspecify.annotations.NullMarked;
