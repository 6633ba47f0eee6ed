/**
 * The only way from real rows to a private release: sums in which each row's part is bounded, with
 * discrete Gaussian noise.
 */
@Internal
@NullMarked
package org.gramshare.custodian.mechanism;

import org.gramshare.shared.Internal;
import org.jspecify.annotations.NullMarked;
